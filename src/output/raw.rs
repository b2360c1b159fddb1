//! `raw`: values and replies with no map to name them.

use super::json::diagnosis::{RawPduObject, RawReadObject, RawValueObject, RawWriteObject};
use super::json::{self, Json};
use super::report::{Page, Report};
use super::table::Table;
use super::writes::DryRun;
use crate::modbus::frame::hex;
use crate::modbus::{Request, Slave, Span};
use crate::value::{Layout, RawType, WordOrder};

pub struct RawReadReport {
    pub slave: Slave,
    pub span: Span,
    pub layout: Layout,
    pub words: Vec<u16>,
}

impl RawReadReport {
    /// Each value's first address, and its words.
    fn values(&self) -> impl Iterator<Item = (u16, &[u16])> {
        let width = self.layout.words_each();
        let addresses = self.span.addresses().step_by(width);
        addresses.zip(self.words.chunks(width))
    }

    fn word_order(&self) -> Option<WordOrder> {
        if self.layout.words_each() == 2 {
            Some(self.layout.order)
        } else {
            None
        }
    }

    fn table(&self) -> Table {
        let mut table = Table::new(["ADDRESS", "REFERENCE", "VALUE"]).right_aligned(&[0, 1, 2]);
        for (address, words) in self.values() {
            table.row([
                address.to_string(),
                self.span.table().reference(address),
                self.layout.show(words),
            ]);
        }
        table
    }
}

impl Report for RawReadReport {
    fn text(&self, page: &Page) -> String {
        let kind = self.layout.kind.name();
        let order = match self.word_order() {
            Some(WordOrder::HighFirst) => ", high word first",
            Some(WordOrder::LowFirst) => ", low word first",
            None => "",
        };
        let title = format!("Slave {}, {} as {kind}{order}", self.slave, self.span);
        page.title(&title) + &page.table(&self.table())
    }

    fn json(&self, _: &Page) -> Json {
        let mut values = Vec::new();
        for (address, words) in self.values() {
            let text = self.layout.show(words);
            let value = match (self.layout.kind, text.parse()) {
                (RawType::Hex | RawType::Bits, _) => Json::String(text),
                (_, Ok(number)) => Json::Number(number),
                // JSON has no NaN or infinity. `raw` has their bits.
                (_, Err(_)) => Json::Null,
            };
            values.push(RawValueObject {
                address,
                raw: words,
                value,
            });
        }
        json::encode(&RawReadObject {
            slave: self.slave,
            table: self.span.table().name(),
            r#type: self.layout.kind.name(),
            word_order: self.word_order().map(WordOrder::name),
            values,
        })
    }

    fn csv(&self, _: &Page) -> String {
        self.table().csv()
    }
}

/// A PDU that changes nothing, and its reply.
pub struct RawPduReport {
    pub slave: Slave,
    pub request: Vec<u8>,
    pub reply: Vec<u8>,
}

impl Report for RawPduReport {
    fn text(&self, page: &Page) -> String {
        page.paragraph(&hex(&self.reply))
    }

    fn json(&self, _: &Page) -> Json {
        json::encode(&RawPduObject {
            slave: self.slave,
            request: hex(&self.request),
            reply: hex(&self.reply),
        })
    }
}

pub enum RawWriteResult {
    DryRun(DryRun),
    Broadcast,
    /// With the reply's PDU.
    Acknowledged(Vec<u8>),
}

pub struct RawWriteReport {
    pub slave: Slave,
    pub request: Request,
    pub result: RawWriteResult,
}

impl Report for RawWriteReport {
    fn text(&self, page: &Page) -> String {
        let Self { slave, request, .. } = self;
        match (&self.result, request) {
            (RawWriteResult::DryRun(dry_run), _) => dry_run.text(page),
            (RawWriteResult::Broadcast, _) => page.paragraph(&format!(
                "{request}: broadcast, which no device acknowledges"
            )),
            (RawWriteResult::Acknowledged(reply), Request::Other(..)) => {
                page.paragraph(&hex(reply))
            }
            (RawWriteResult::Acknowledged(_), _) => {
                page.paragraph(&format!("{request}: acknowledged by slave {slave}"))
            }
        }
    }

    fn json(&self, _: &Page) -> Json {
        let mut object = RawWriteObject {
            slave: self.slave,
            dry_run: false,
            frames: None,
            status: None,
            reply: None,
        };
        match &self.result {
            RawWriteResult::DryRun(dry_run) => {
                object.dry_run = true;
                object.frames = Some(dry_run.hex());
            }
            RawWriteResult::Broadcast => {
                object.status = Some("broadcast");
                object.reply = Some(String::new());
            }
            RawWriteResult::Acknowledged(reply) => {
                object.status = Some("acknowledged");
                object.reply = Some(hex(reply));
            }
        }
        json::encode(&object)
    }
}
