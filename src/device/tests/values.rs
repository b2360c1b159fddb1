//! Every writable point takes every value that its manual allows, and spares its neighbours.

use std::sync::Arc;

use rust_decimal::Decimal;

use crate::device::DeviceError;
use crate::map::role::Role;
use crate::map::{Access, Model, Point, catalogue};
use crate::modbus::Table;
use crate::testing::Rig;
use crate::value::{Kind, State, Value};

/// Every value that a point's limits allow, or a spread of them where there are very many.
fn allowed_values(point: &Point) -> Vec<Value> {
    let (format, limits) = (&point.format, &point.limits);
    let mut numbers = Vec::new();
    if let Some((min, max)) = limits.range {
        let steps = ((max - min) / format.scale / Decimal::from(1000)).ceil();
        let mut number = min;
        while number < max {
            numbers.push(number);
            number += steps.max(Decimal::ONE) * format.scale;
        }
        numbers.push(max);
    }
    numbers.extend(&limits.values);
    numbers.extend(limits.off);
    let mut values: Vec<_> = numbers.into_iter().map(Value::Number).collect();
    if format.kind == Kind::Bool {
        values.extend([Value::Bool(false), Value::Bool(true)]);
    }
    values.extend(format.codes.iter().map(|(_, value)| value.clone()));
    values
}

fn writable(model: &Model) -> Vec<Arc<Point>> {
    let mut points = model.points.clone();
    points.retain(|point| point.access == Access::ReadWrite && point.span.table() == Table::Hr);
    points.retain(|point| point.role != Role::Mode);
    points
}

#[test]
fn every_allowed_value_survives_its_words_and_spares_its_neighbours() {
    let mut models = Vec::new();
    for model in catalogue::all() {
        if model.has_variants() {
            models.extend([1, 2, 4, 0x36, 0x39].map(|number| model.for_device_number(number)));
        } else {
            models.push(model);
        }
    }
    for model in models {
        for point in writable(&model) {
            let (format, id, name) = (&point.format, &model.id, &point.name);
            let values = allowed_values(&point);
            assert!(!values.is_empty(), "{id} {name}");
            for value in values {
                let words = point
                    .accept(&format.show(&value))
                    .unwrap()
                    .over(&[0xA5A5; 2]);
                assert_eq!(format.decode(&words), State::Ok(value), "{id} {name}");
                for word in words {
                    assert_eq!(word & !format.mask(), 0xA5A5 & !format.mask());
                }
            }
        }
    }
}

#[tokio::test(start_paused = true)]
async fn on_the_bus_every_writable_point_changes_and_the_others_stay() {
    for id in catalogue::ids() {
        // A running engine moves its own counters.
        let mut rig = Rig::new(&format!("{id}+mode=off")).await;
        let mut device = rig.authorized().await;
        let mut points = writable(&device.model);
        // The clock runs, and not every day is in every month.
        points.retain(|point| !point.role.is_clock());
        let mut expected = device.read(&mut rig.bus, &points).await.readings;
        let mut written = 0;
        for (index, point) in points.iter().enumerate() {
            let mut values = allowed_values(point);
            values.retain(|value| expected[index].value() != Some(value));
            let Some(value) = values.pop() else {
                continue;
            };
            let wanted = [(point.clone(), point.accept_value(&value).unwrap())];
            match device.plan_write(&mut rig.bus, &wanted).await {
                Ok(mut plan) => {
                    device.execute(&mut rig.bus, &mut plan).await.unwrap();
                    expected[index].state = State::Ok(value);
                    written += 1;
                }
                Err(DeviceError::Invalid(error)) => {
                    let rules = &device.model.rules;
                    assert!(rules.iter().any(|rule| error.0.cause.contains(&rule.why)));
                }
                Err(error) => panic!("{id} {}: {error}", point.name),
            }
            let found = device.read(&mut rig.bus, &points).await.readings;
            for (found, expected) in found.iter().zip(&expected) {
                let (own, other) = (&point.name, &found.point.name);
                assert!(found.value().is_some() || found.state == State::Absent);
                assert_eq!(found.state, expected.state, "{id}: {other} after {own}");
            }
        }
        assert!(written >= points.len() * 9 / 10, "{id}: {written} written");
    }
}
