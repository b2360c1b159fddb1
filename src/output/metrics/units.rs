//! Prometheus wants base units: seconds and joules, not hours and kWh.

use rust_decimal::Decimal;

/// A base unit, and how to convert to it: add the offset, then multiply by the fraction.
pub struct BaseUnit {
    pub name: &'static str,
    offset: Decimal,
    numerator: i64,
    denominator: i64,
}

impl BaseUnit {
    pub fn of(unit: &str) -> Option<Self> {
        Self::of_built_in(unit).or_else(|| Self::of_users(unit))
    }

    /// The units of the built-in maps. Their metrics have never had another name.
    pub fn of_built_in(unit: &str) -> Option<Self> {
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

    /// Case is ignored, except where it tells milli from mega.
    fn of_users(unit: &str) -> Option<Self> {
        let unit = unit.replace([' ', '.', '·'], "");
        if let Some(base) = Self::of_word(&unit.to_lowercase()) {
            return Some(base);
        }
        if let Some((amount, time)) = unit.split_once('/') {
            return Self::of_flow(amount, time);
        }
        let mut letters = unit.chars();
        let prefix = letters.next()?;
        let base = Self::of_symbol(&letters.as_str().to_lowercase())?;
        // In capitals throughout, a prefix may as well mean milli, as in MA, MV and MBAR.
        let takes_mega = !matches!(base.name, "amperes" | "coulombs" | "liters" | "seconds")
            && !matches!(unit.as_str(), "MV" | "MBAR" | "Mbar" | "MOHM");
        // And in small letters throughout, it may as well mean mega, as in mpa and mwh.
        let takes_milli = unit != unit.to_lowercase()
            || matches!(unit.as_str(), "ma" | "mv" | "ms" | "msec" | "ml" | "mbar");
        match prefix {
            'µ' | 'μ' | 'u' => Some(base.over(1_000_000)),
            'm' if takes_milli => Some(base.over(1000)),
            'k' | 'K' => Some(base.times(1000)),
            'M' if takes_mega => Some(base.times(1_000_000)),
            'G' if takes_mega => Some(base.times(1_000_000_000)),
            _ => None,
        }
    }

    /// The symbols that take a prefix, in lower case.
    fn of_symbol(symbol: &str) -> Option<Self> {
        let base = match symbol {
            "v" | "vac" | "vdc" | "volt" | "volts" => Self::new("volts"),
            "a" | "aac" | "adc" | "amp" | "amps" | "ampere" | "amperes" => Self::new("amperes"),
            "ah" => Self::new("coulombs").times(3600),
            "hz" | "hertz" => Self::new("hertz"),
            "ω" | "ohm" | "ohms" => Self::new("ohms"),
            "s" | "sec" | "secs" | "second" | "seconds" => Self::new("seconds"),
            "pa" => Self::new("pascals"),
            "bar" | "barg" => Self::new("pascals").times(100_000),
            "w" | "watt" | "watts" => Self::new("watts"),
            "va" => Self::new("voltamperes"),
            "var" => Self::new("vars"),
            "j" => Self::new("joules"),
            "wh" => Self::new("joules").times(3600),
            "vah" => Self::new("voltampere_seconds").times(3600),
            "varh" => Self::new("var_seconds").times(3600),
            "l" | "liter" | "liters" | "litre" | "litres" => Self::new("liters"),
            _ => return None,
        };
        Some(base)
    }

    /// The units without a prefix, in lower case. A gallon is a US one.
    fn of_word(word: &str) -> Option<Self> {
        let base = match word {
            "°c" | "ºc" | "℃" | "c" | "degc" | "celsius" => Self::new("celsius"),
            "°f" | "ºf" | "℉" | "f" | "degf" | "fahrenheit" => {
                let celsius = Self::new("celsius").times(5).over(9);
                celsius.after_adding(Decimal::from(-32))
            }
            "kelvin" => Self::new("celsius").after_adding(Decimal::new(-27315, 2)),
            "％" | "percent" | "pct" | "%rh" => Self::new("ratio").over(100),
            "deg" | "degree" | "degrees" => Self::new("degrees"),
            "min" | "mins" | "minute" | "minutes" => Self::new("seconds").times(60),
            "h" | "hr" | "hrs" | "hour" | "hours" => Self::new("seconds").times(3600),
            "d" | "day" | "days" => Self::new("seconds").times(86_400),
            "wk" | "week" | "weeks" => Self::new("seconds").times(604_800),
            "psi" | "psig" | "psia" => Self::of_built_in("psi")?,
            "hpa" => Self::new("pascals").times(100),
            "inhg" => Self::new("pascals").times(3_386_389).over(1000),
            "mmhg" => Self::new("pascals").times(133_322_387).over(1_000_000),
            "inh2o" | "inh₂o" | "inwc" => Self::new("pascals").times(2_490_889).over(10_000),
            "kgf/cm2" | "kgf/cm²" | "kg/cm2" | "kg/cm²" => {
                Self::new("pascals").times(980_665).over(10)
            }
            "hp" => Self::new("watts").times(745_699_872).over(1_000_000),
            "m3" | "m³" => Self::new("liters").times(1000),
            "gal" | "usgal" | "gallon" | "gallons" => {
                Self::new("liters").times(3_785_411_784).over(1_000_000_000)
            }
            "impgal" | "ukgal" => Self::new("liters").times(454_609).over(100_000),
            "ft3" | "ft³" => Self::new("liters")
                .times(28_316_846_592)
                .over(1_000_000_000),
            "gph" => Self::of_flow("gal", "h")?,
            "gpm" => Self::of_flow("gal", "min")?,
            "lph" => Self::of_flow("L", "h")?,
            "lpm" => Self::of_flow("L", "min")?,
            "cfm" => Self::of_flow("ft3", "min")?,
            _ => return Self::of_symbol(word),
        };
        Some(base)
    }

    fn of_flow(amount: &str, time: &str) -> Option<Self> {
        let volume = Self::of_users(amount)?;
        let time = Self::of_word(&time.to_lowercase())?;
        if volume.name != "liters" || time.name != "seconds" {
            return None;
        }
        let flow = Self::new("liters_per_second").times(volume.numerator);
        Some(flow.over(volume.denominator).over(time.numerator))
    }

    fn new(name: &'static str) -> Self {
        Self {
            name,
            offset: Decimal::ZERO,
            numerator: 1,
            denominator: 1,
        }
    }

    fn after_adding(self, offset: Decimal) -> Self {
        Self { offset, ..self }
    }

    fn times(mut self, factor: i64) -> Self {
        self.numerator *= factor;
        self
    }

    fn over(mut self, divisor: i64) -> Self {
        self.denominator *= divisor;
        self
    }

    /// `None` if the result is too large to hold.
    pub fn convert(&self, number: Decimal) -> Option<Decimal> {
        let shifted = number.checked_add(self.offset)?;
        let product = shifted.checked_mul(self.numerator.into())?;
        let quotient = product / Decimal::from(self.denominator);
        Some(quotient.round_dp(12))
    }
}
