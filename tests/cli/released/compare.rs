//! Finds what today's output lacks of a release's. Each difference begins with its path.

use serde_json::Value;

/// Lists that may gain items. Any other keeps its length.
const GROWING_LISTS: [&str; 7] = [
    "points", "commands", "models", "findings", "choices", "aliases", "modes",
];

const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

pub fn output(words: &str, released: &str, actual: &str) -> Vec<String> {
    if released.is_empty() {
        Vec::new()
    } else if released.starts_with('{') {
        json_stream(released, actual)
    } else if words.contains("--format influx") {
        influx(released, actual)
    } else {
        csv(words, released, actual)
    }
}

/// Whether a cell is the released one, or of the kind that its mask stands for.
fn cell_matches(released: &str, actual: &str) -> bool {
    match released {
        "<any>" => true,
        "<text>" => !actual.is_empty(),
        "<number>" => actual.parse::<f64>().is_ok(),
        "<time>" => actual.parse::<jiff::Timestamp>().is_ok(),
        "<weekday>" => WEEKDAYS.contains(&actual),
        "<clock>" => jiff::civil::DateTime::strptime("%F %T %A", actual).is_ok(),
        _ => released == actual,
    }
}

fn json_stream(released: &str, actual: &str) -> Vec<String> {
    let parse = |text| -> Result<Vec<Value>, _> {
        serde_json::Deserializer::from_str(text)
            .into_iter()
            .collect()
    };
    let released = parse(released).unwrap();
    let actual = match parse(actual) {
        Ok(objects) => objects,
        Err(error) => return vec![format!("stdout is not JSON: {error}")],
    };
    if released.len() != actual.len() {
        return vec![format!(
            "objects: were {}, are {}",
            released.len(),
            actual.len()
        )];
    }
    let mut found = Vec::new();
    for (released, actual) in released.iter().zip(&actual) {
        found.extend(json("", released, actual));
    }
    found
}

fn json(path: &str, released: &Value, actual: &Value) -> Vec<String> {
    let is_same = match (released, actual) {
        (Value::Object(released), Value::Object(actual)) => {
            let mut found = Vec::new();
            for (key, field) in released {
                let path = format!("{path}.{key}");
                match actual.get(key) {
                    Some(actual) => found.extend(json(&path, field, actual)),
                    None => found.push(format!("{path}: is missing")),
                }
            }
            return found;
        }
        (Value::Array(released), Value::Array(actual)) => return list(path, released, actual),
        (Value::String(mask), _) if mask == "<any>" => true,
        (Value::String(mask), _) if mask == "<number>" => actual.is_number(),
        (Value::String(released), Value::String(actual)) => cell_matches(released, actual),
        _ => released == actual,
    };
    if is_same {
        return Vec::new();
    }
    vec![format!("{path}: was {released}, is {actual}")]
}

fn list(path: &str, released: &[Value], actual: &[Value]) -> Vec<String> {
    let (_, key) = path.rsplit_once('.').unwrap();
    if GROWING_LISTS.contains(&key) {
        return growing_list(path, released, actual);
    }
    if released.len() != actual.len() {
        return vec![format!(
            "{path}: had {} items, has {}",
            released.len(),
            actual.len()
        )];
    }
    let mut found = Vec::new();
    for (index, item) in released.iter().enumerate() {
        found.extend(json(&format!("{path}[{index}]"), item, &actual[index]));
    }
    found
}

fn name_of(item: &Value) -> Option<&str> {
    item["id"].as_str().or(item["name"].as_str())
}

fn growing_list(path: &str, released: &[Value], actual: &[Value]) -> Vec<String> {
    let mut found = Vec::new();
    for item in released {
        let Some(name) = name_of(item) else {
            if !actual
                .iter()
                .any(|other| json(path, item, other).is_empty())
            {
                found.push(format!("{path}: lacks {item}"));
            }
            continue;
        };
        let path = format!("{path}[{name}]");
        match actual.iter().find(|other| name_of(other) == Some(name)) {
            Some(other) => found.extend(json(&path, item, other)),
            None => found.push(format!("{path}: is missing")),
        }
    }
    found
}

fn csv_rows(text: &str) -> Result<Vec<Vec<String>>, csv::Error> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false);
    builder.from_reader(text.as_bytes()).deserialize().collect()
}

fn csv(words: &str, released: &str, actual: &str) -> Vec<String> {
    let released = csv_rows(released).unwrap();
    let actual = match csv_rows(actual) {
        Ok(rows) => rows,
        Err(error) => return vec![format!("stdout is not CSV: {error}")],
    };
    let (header, released) = released.split_first().unwrap();
    let Some((actual_header, actual)) = actual.split_first() else {
        return vec!["header: is missing".to_owned()];
    };
    for (index, column) in header.iter().enumerate() {
        let now = actual_header.get(index);
        if now != Some(column) {
            return vec![format!("header[{index}]: was {column:?}, is {now:?}")];
        }
    }
    // A log is appended to, so its columns can't even grow.
    if words.starts_with("log ") && actual_header != header {
        return vec![format!(
            "header: has gained {:?}",
            &actual_header[header.len()..]
        )];
    }

    let has_named_rows = ["name", "model", "command", "item"].contains(&header[0].as_str());
    let mut found = Vec::new();
    for (index, row) in released.iter().enumerate() {
        let (path, actual_row) = if has_named_rows {
            let same_name = actual.iter().find(|other| other[0] == row[0]);
            (format!("row[{}]", row[0]), same_name)
        } else {
            (format!("row[{index}]"), actual.get(index))
        };
        let Some(actual_row) = actual_row else {
            found.push(format!("{path}: is missing"));
            continue;
        };
        for (index, column) in header.iter().enumerate() {
            let (was, is) = (&row[index], &actual_row[index]);
            if !cell_matches(was, is) {
                found.push(format!("{path}.{column}: was {was:?}, is {is:?}"));
            }
        }
    }
    found
}

/// Line protocol: a measurement with its tags, then fields, then a time.
fn influx(released: &str, actual: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut actual_lines = actual.lines();
    for (index, line) in released.lines().enumerate() {
        let was: Vec<_> = line.split(' ').collect();
        let is: Vec<_> = actual_lines.next().unwrap_or("").split(' ').collect();
        if is.len() != 3 || was[0] != is[0] || !cell_matches(was[2], is[2]) {
            found.push(format!("line[{index}]: was {was:?}, is {is:?}"));
            continue;
        }
        for field in was[1].split(',') {
            if !is[1].split(',').any(|other| other == field) {
                found.push(format!("line[{index}]: lacks {field}"));
            }
        }
    }
    found
}

#[test]
fn json_may_gain_but_not_lose_or_change() {
    let released = r#"{"ms":"<number>","points":[{"name":"a","label":"<text>","value":6.0}]}"#;
    let compare = |actual| output("read", released, actual);
    let grown = r#"{"ms":1,"x":1,"points":[{"name":"b"},{"name":"a","label":"A","value":6.0}]}"#;
    assert_eq!(compare(grown), [""; 0]);
    assert_eq!(
        compare(r#"{"ms":"1","points":[{"name":"a","value":6}]}"#),
        [
            r#".ms: was "<number>", is "1""#,
            ".points[a].label: is missing",
            ".points[a].value: was 6.0, is 6",
        ]
    );
    assert_eq!(
        compare(r#"{"ms":1,"points":[]}"#),
        [".points[a]: is missing"]
    );
    assert_eq!(compare(""), ["objects: were 1, are 0"]);
}

#[test]
fn csv_may_gain_columns_at_the_end_unless_it_is_a_log() {
    let released = "name,value\na,1";
    let grown = "name,value,unit\nb,2,V\na,1,V";
    assert_eq!(output("read", released, grown), [""; 0]);
    assert_eq!(
        output("log a", released, grown),
        [r#"header: has gained ["unit"]"#]
    );
    assert_eq!(
        output("read", released, "name,unit,value\na,V,1"),
        [r#"header[1]: was "value", is Some("unit")"#]
    );
    assert_eq!(
        output("read", released, "name,value\na,2"),
        [r#"row[a].value: was "1", is "2""#]
    );
}
