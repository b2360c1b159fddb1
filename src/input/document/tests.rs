use super::{Data, parse};

fn error_of(text: &str) -> String {
    parse("f.toml", text.to_owned()).unwrap_err().to_string()
}

#[test]
fn typing_slips_are_named_with_their_line() {
    assert!(error_of("a = 1\nb = “x”").starts_with("f.toml, line 2: smart quotes"));
    assert!(error_of("\n\nb = 1,5").starts_with("f.toml, line 3: a comma in a number"));
    assert!(error_of("p = { scale = 0,1 }").starts_with("f.toml, line 1: a comma in a number"));
    assert!(error_of("map = \"C:\\site\\m.toml\"").contains("single quotes"));
    assert!(error_of("a = 1\nA = 2").starts_with("f.toml, line 2: a is given twice"));
}

#[test]
fn case_does_not_matter_outside_strings() {
    let root = parse("f", "ON = TRUE\nName = \"Tank A\"\nAt = 0X1F".to_owned()).unwrap();
    assert!(root.require("on").unwrap().boolean().unwrap());
    assert_eq!(root.require("name").unwrap().text().unwrap(), "Tank A");
    assert_eq!(root.require("at").unwrap().integer(0u8, 99).unwrap(), 31);
}

#[test]
fn decimals_are_exact_and_unknown_keys_refused() {
    let root = parse("f", "scale = 0.00390625\nunti = 1".to_owned()).unwrap();
    assert_eq!(
        root.require("scale")
            .unwrap()
            .decimal()
            .unwrap()
            .to_string(),
        "0.00390625"
    );
    let error = root.only(&["scale", "unit"]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "f, line 2: unknown key 'unti'. Did you mean unit?"
    );
}

#[test]
fn a_slip_is_never_named_for_something_else_on_its_line() {
    for (text, expected) in [
        (
            "a = { bits = [0,14], unit = V }",
            "text without quotes: V. Write \"V\".",
        ),
        (
            "a = { unit = °C, range = [1,9] }",
            "text without quotes: °C",
        ),
        (
            "a = { label = '1,5 “in”', unit = kPa }",
            "text without quotes: kPa",
        ),
        ("a = { label = 'x\u{a0}y', bits = [0,14] ", "not valid TOML"),
        ("a = { bits = [0,14], scale = 0,1 }", "a comma in a number"),
        ("a = \"Tank”", "smart quotes"),
        ("a = { at = 0，bit = 1 }", "full-width punctuation"),
        ("a = # 1,5", "not valid TOML"),
    ] {
        let error = error_of(text);
        assert!(
            error.starts_with(&format!("f.toml, line 1: {expected}")),
            "{text}: {error}"
        );
    }
}

#[test]
fn forgiving_a_capital_changes_no_string() {
    let text = "a = \"\"\"\nTank \"A\"\nIt's #B\"\"\"\"\n\
                # Bob's\nb = '''\nC:\\Site\\'''\nc = \"Q\\\"R\"\non = TRUE";
    let root = parse("f", text.to_owned()).unwrap();
    let text_of = |key| match &root.require(key).unwrap().data {
        Data::Text(text) => text.to_string(),
        other => panic!("{other:?}"),
    };
    assert_eq!(text_of("a"), "Tank \"A\"\nIt's #B\"");
    assert_eq!(text_of("b"), "C:\\Site\\");
    assert_eq!(text_of("c"), "Q\"R");
    assert!(root.require("on").unwrap().boolean().unwrap());
}
