//! `[alarm_registers]`: a point for each bit of an alarm register that has no name.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::addresses::addresses;
use super::merge::Merged;
use crate::input::FileError;
use crate::map::level::Level;
use crate::map::point::{Class, Point};
use crate::modbus::{Span, Table};
use crate::value::{Field, Format, Kind};

const MAX_REGISTERS: usize = 256;

pub fn alarms(merged: &Merged, points: &[Arc<Point>]) -> Result<Vec<Arc<Point>>, FileError> {
    let mut unnamed = Vec::new();
    for (register, level) in registers(merged)? {
        let mut named_bits = 0;
        let mut group = None;
        for point in points.iter().rev() {
            if point.span.overlaps(register) {
                named_bits |= point.format.mask();
                group = point.group.as_ref();
            }
        }
        for bit in 0..16 {
            if named_bits & (1 << bit) == 0 {
                let mut point = alarm(register, bit, level);
                point.group = group.cloned();
                unnamed.push(Arc::new(point));
            }
        }
    }
    Ok(unnamed)
}

fn registers(merged: &Merged) -> Result<BTreeMap<Span, Level>, FileError> {
    let mut registers = BTreeMap::new();
    for tables in merged.all("alarm_registers") {
        for levels in tables.only(&["ai", "hr"])?.entries()? {
            let table = levels.parse_key()?;
            for list in levels.entries()? {
                let level = list.parse_key()?;
                for address in addresses(list)? {
                    registers.insert(Span::single(table, address), level);
                }
            }
            if registers.len() > MAX_REGISTERS {
                return Err(levels.error(format!("lists over {MAX_REGISTERS} alarm registers")));
            }
        }
    }
    Ok(registers)
}

fn alarm(register: Span, bit: u8, level: Level) -> Point {
    let table = register.table();
    let address = register.first();
    let name = format!("{}.unnamed.{table}{address}_bit{bit}", level.name());
    let label = format!("Unnamed alarm: register {address} bit {bit}");
    let format = Format {
        kind: Kind::Bool,
        field: Field::new(bit, bit),
        ..Format::default()
    };
    let class = match table {
        Table::Ai => Class::Measurement,
        _ => Class::Flag,
    };
    Point {
        level: Some(level),
        is_unnamed: true,
        zh: Some(format!("未命名报警: 寄存器 {address} 位 {bit}")),
        ..Point::plain(name, label, register, class, format)
    }
}
