//! What a failed write proves.

use crate::bus::{BusError, Fault};
use crate::input::{Explain, Problem};
use crate::map::Model;
use crate::modbus::Request;

/// Whether a write that failed so is sure to have had no effect. All else leaves it in doubt.
/// A maker's own exception counts only from a model whose map says that it is a refusal.
pub fn changed_nothing(error: &BusError, model: Option<&Model>) -> bool {
    let was_refused = matches!(
        error,
        BusError::ReadOnly | BusError::WriteRefused(_) | BusError::LostBeforeWrite(_)
    );
    if was_refused || error.fault() == Some(Fault::LineBusy) {
        return true;
    }
    let Some(exception) = error.code() else {
        return false;
    };
    match model {
        Some(model) => model.exceptions.explain(exception).is_refusal,
        None => exception.is_refusal(),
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
