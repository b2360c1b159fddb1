//! Prometheus wants base units: seconds and joules, not hours and kWh.

use rust_decimal::Decimal;

/// A base unit, and the fraction that converts to it.
pub struct BaseUnit {
    pub name: &'static str,
    numerator: i64,
    denominator: i64,
}

impl BaseUnit {
    pub fn of(unit: &str) -> Option<Self> {
        let base = match unit {
            "V" => Self::new("volts"),
            "A" => Self::new("amperes"),
            "mA" => Self::new("amperes").over(1000),
            "Hz" => Self::new("hertz"),
            "%" => Self::new("ratio").over(100),
            "°C" => Self::new("celsius"),
            "°" => Self::new("degrees"),
            "Ω" => Self::new("ohms"),
            "s" => Self::new("seconds"),
            "min" => Self::new("seconds").times(60),
            "h" => Self::new("seconds").times(3600),
            "weeks" => Self::new("seconds").times(604_800),
            "psi" => Self::new("pascals").times(6_894_757).over(1000),
            "kPa" => Self::new("pascals").times(1000),
            "bar" => Self::new("pascals").times(100_000),
            "MPa" => Self::new("pascals").times(1_000_000),
            "W" => Self::new("watts"),
            "kW" => Self::new("watts").times(1000),
            "VA" => Self::new("voltamperes"),
            "kVA" => Self::new("voltamperes").times(1000),
            "var" => Self::new("vars"),
            "kvar" => Self::new("vars").times(1000),
            "kWh" => Self::new("joules").times(3_600_000),
            "kVAh" => Self::new("voltampere_seconds").times(3_600_000),
            "kvarh" => Self::new("var_seconds").times(3_600_000),
            "L" => Self::new("liters"),
            "L/h" => Self::new("liters_per_second").over(3600),
            _ => return None,
        };
        Some(base)
    }

    fn new(name: &'static str) -> Self {
        Self {
            name,
            numerator: 1,
            denominator: 1,
        }
    }

    fn times(self, numerator: i64) -> Self {
        Self { numerator, ..self }
    }

    fn over(self, denominator: i64) -> Self {
        Self {
            denominator,
            ..self
        }
    }

    /// `None` if the result is too large to hold.
    pub fn convert(&self, number: Decimal) -> Option<Decimal> {
        let product = number.checked_mul(self.numerator.into())?;
        let quotient = product / Decimal::from(self.denominator);
        Some(quotient.round_dp(12))
    }
}
