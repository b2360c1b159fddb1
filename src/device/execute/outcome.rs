//! What a failed write proves.

use crate::bus::{BusError, Fault};
use crate::input::{Explain, Problem};
use crate::map::Model;
use crate::modbus::{Exception, Request};

/// The standard exceptions that are given before a request is acted on: illegal function, address
/// or value, busy, and a gateway with no path. 04 is not one: a device gives it halfway through,
/// and some gateways give it for a damaged reply.
const REFUSALS: [Exception; 5] = [
    Exception::ILLEGAL_FUNCTION,
    Exception::ILLEGAL_ADDRESS,
    Exception::ILLEGAL_VALUE,
    Exception::BUSY,
    Exception(0x0A),
];

/// Whether a write that failed so is sure to have had no effect. All else leaves it in doubt.
/// A maker's own exception counts only from a model whose map says that it is a refusal.
pub fn changed_nothing(error: &BusError, model: Option<&Model>) -> bool {
    let was_refused = matches!(error, BusError::ReadOnly | BusError::WriteRefused(_));
    if was_refused || error.fault() == Some(Fault::LineBusy) {
        return true;
    }
    let Some(exception) = error.code() else {
        return false;
    };
    if REFUSALS.contains(&exception) {
        return true;
    }
    match model {
        Some(model) => {
            model.identification.product_name().is_some() && (0x51..=0x57).contains(&exception.0)
        }
        None => false,
    }
}

/// For a write that was not acknowledged, and that nothing can confirm.
pub fn in_doubt(request: &Request, error: &BusError) -> Problem {
    Problem::without_advice(format!(
        "\"{request}\" was sent but not acknowledged ({}). It may have taken effect, so kmb did \
         not send it again",
        error.problem().cause
    ))
}
