//! CSV that is safe to open in a spreadsheet.

use rust_decimal::Decimal;

/// Without it, Excel reads a unit such as °C in the local code page.
pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// One record. A cell that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn csv_line<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    let mut record = csv::StringRecord::new();
    for cell in cells {
        let cell = cell.as_ref();
        if is_formula(cell) {
            record.push_field(&format!("'{cell}"));
        } else {
            record.push_field(cell);
        }
    }
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(512)
        .from_writer(Vec::new());
    // Writing to memory can't fail.
    let _ = writer.write_record(&record);
    let bytes = writer.into_inner().unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}

fn is_formula(cell: &str) -> bool {
    cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<Decimal>().is_err()
}

/// A cell that is empty where there is no value.
pub fn or_blank(value: Option<impl ToString>) -> String {
    match value {
        Some(value) => value.to_string(),
        None => String::new(),
    }
}
