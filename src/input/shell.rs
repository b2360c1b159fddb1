//! Quoting, in sh and in Windows' two shells: cmd.exe and PowerShell.

use std::ffi::OsString;

/// A word for a command that the user will paste, quoted if the shell would read more into it.
pub fn quoted(word: &str) -> String {
    if cfg!(windows) {
        quoted_for_windows(word)
    } else {
        quoted_for_sh(word)
    }
}

fn quoted_for_sh(word: &str) -> String {
    if is_plain(word, "/._-:+@,=%") {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// kmb can't tell which of the two shells it will be pasted into. No path holds a double quote.
fn quoted_for_windows(word: &str) -> String {
    // PowerShell reads a comma as a list, and a leading @ as a variable.
    if is_plain(word, r"\/._-:+@=") && !word.starts_with('@') {
        return word.to_owned();
    }
    // It expands these two inside double quotes. From cmd.exe, kmb takes single ones off itself.
    if word.contains(['$', '`']) && !word.contains(['\'', '&', '|', '<', '>', '^']) {
        return format!("'{word}'");
    }
    // A backslash just before the closing quote would escape it, unless it is doubled.
    let last_backslashes = &word[word.trim_end_matches('\\').len()..];
    format!("\"{word}{last_backslashes}\"")
}

fn is_plain(word: &str, signs: &str) -> bool {
    let is_harmless = |c: char| c.is_ascii_alphanumeric() || signs.contains(c);
    !word.is_empty() && word.chars().all(is_harmless)
}

/// Reads single quotes as other shells do. cmd.exe passes them on, and splits at the spaces
/// between them. A quote that is never closed stays, for the argument's own parser to refuse.
pub fn without_single_quotes(arguments: &[OsString]) -> Vec<OsString> {
    let mut result = Vec::new();
    let mut rest = arguments;
    while let Some(first) = rest.first() {
        match single_quoted(rest) {
            Some(word) => {
                result.push(word.text.into());
                rest = &rest[word.pieces..];
            }
            None => {
                result.push(first.clone());
                rest = &rest[1..];
            }
        }
    }
    result
}

struct Word {
    text: String,
    /// How many arguments it came as.
    pieces: usize,
}

/// The `'word'` or `--option='word'` that the arguments begin with.
fn single_quoted(arguments: &[OsString]) -> Option<Word> {
    let (option, mut piece) = arguments.first()?.to_str()?.split_once('\'')?;
    let is_option = option.starts_with("--") && option.ends_with('=');
    if !option.is_empty() && !is_option {
        return None;
    }
    let mut text = option.to_owned();
    let mut pieces = 1;
    while !piece.contains('\'') {
        text += piece;
        text.push(' ');
        piece = arguments.get(pieces)?.to_str()?;
        pieces += 1;
    }
    let (last, after_quote) = piece.split_once('\'')?;
    if !after_quote.is_empty() {
        return None;
    }
    text += last;
    Some(Word { text, pieces })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_quoted_for_sh_only_if_it_needs_it() {
        assert_eq!(quoted_for_sh("sim:gc4k,ats-245@2"), "sim:gc4k,ats-245@2");
        assert_eq!(quoted_for_sh("Ann's map"), r"'Ann'\''s map'");
        assert_eq!(quoted_for_sh(""), "''");
    }

    #[test]
    fn a_word_is_quoted_for_both_windows_shells() {
        let cases = [
            ("COM12", "COM12"),
            (r"C:\maps\tank.toml@7", r"C:\maps\tank.toml@7"),
            ("sim:gc4k,ats-245@2", r#""sim:gc4k,ats-245@2""#),
            ("@site.toml", r#""@site.toml""#),
            (r"C:\R&D maps\a.toml", r#""C:\R&D maps\a.toml""#),
            (r"C:\my maps\", r#""C:\my maps\\""#),
            (r"C:\$old\a b.toml", r"'C:\$old\a b.toml'"),
        ];
        for (word, expected) in cases {
            assert_eq!(quoted_for_windows(word), expected);
        }
    }

    #[test]
    fn single_quotes_are_read_as_other_shells_read_them() {
        let cases: [(&str, &[&str]); 8] = [
            ("'protect.*' --json", &["protect.*", "--json"]),
            ("'not running' 'mode = off'", &["not running", "mode = off"]),
            ("--site='Pump house 2' x", &["--site=Pump house 2", "x"]),
            ("'' x", &["", "x"]),
            ("Ann's Bob's", &["Ann's", "Bob's"]),
            (r"b'\x01'", &[r"b'\x01'"]),
            // cmd.exe took ">25'" for itself. No later argument may be swallowed.
            ("'fuel.level --dry-run", &["'fuel.level", "--dry-run"]),
            ("'fuel.level 'ready'", &["'fuel.level", "ready"]),
        ];
        for (typed, expected) in cases {
            let arguments: Vec<_> = typed.split(' ').map(OsString::from).collect();
            assert_eq!(without_single_quotes(&arguments), expected, "{typed}");
        }
    }
}
