//! From changed values to registers, and from registers to frames.

use std::sync::Arc;

use super::plan::Change;
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point};
use crate::modbus::{Image, Request, Span, Table, function};

/// The fields that set something off, and so are sent as 0 with the rest of their register.
pub fn triggers(model: &Model) -> Vec<Arc<Point>> {
    let triggers = model.points.iter().filter(|point| point.zero_on_write);
    triggers.cloned().collect()
}

/// Puts the changes to one span among the other fields of its registers.
pub fn apply(
    changes: &[Change],
    span: Span,
    triggers: &[Arc<Point>],
    image: &mut Image,
) -> Result<(), Invalid> {
    for change in changes {
        let point = change.point();
        point.store(&point.format.encode(&change.new)?, image);
    }
    for trigger in triggers {
        if trigger.span.overlaps(span)
            && let Some(mut words) = image.get(trigger.span)
        {
            for word in &mut words {
                *word &= !trigger.format.mask();
            }
            image.put(trigger.span, &words);
        }
    }
    Ok(())
}

/// The frames that give a span the words it has in `image`, with the functions that the model has.
pub fn requests(model: &Model, span: Span, image: &Image) -> Result<Vec<Request>, Invalid> {
    let Some(words) = image.get(span) else {
        return Err(
            invalid!("{span} has no value to write, which is a bug in kmb")
                .advise("Please report it."),
        );
    };
    let has_single = model.supports(function::WRITE_REGISTER);
    let fits_one_frame =
        model.supports(function::WRITE_REGISTERS) && span.count() <= model.protocol.max_write;
    let singly = span.addresses().zip(words.clone());
    if span.table() == Table::Do {
        let coils = singly.map(|(address, bit)| Request::WriteCoil(address, bit != 0));
        Ok(coils.collect())
    } else if fits_one_frame && (span.count() > 1 || !has_single) {
        Ok(vec![Request::WriteMany(span, words)])
    } else if has_single {
        let registers = singly.map(|(address, word)| Request::WriteRegister(address, word));
        Ok(registers.collect())
    } else {
        let name = &model.name;
        Err(
            invalid!("{span} is longer than the {name} takes in one write")
                .advise("Check max_write in its map."),
        )
    }
}
