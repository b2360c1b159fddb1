//! Turns a saved file into text, whichever editor or shell saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::FileError;

/// The most that kmb reads from any map, backup, profile or paste.
pub const SIZE_LIMIT: u64 = 1024 * 1024;

pub fn read_file(path: &Path) -> Result<String, FileError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    read_text(&name, file)
}

pub fn read_text(name: &str, reader: impl Read) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    reader
        .take(SIZE_LIMIT + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?;
    if bytes.len() as u64 > SIZE_LIMIT {
        let cause = "larger than the limit of 1 MiB. Check that it is the right file.";
        return Err(FileError::new(name, None, cause));
    }
    decode(name, &bytes)
}

fn unreadable(name: &str, error: &io::Error) -> FileError {
    FileError::new(name, None, format!("cannot be read: {error}")).advise("Check the path.")
}

/// Decodes UTF-8 or UTF-16, with `\n` line ends and no trailing spaces.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, FileError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text.into_owned(),
        None if encoding == UTF_8 => without_legacy_comments(name, body)?,
        None => {
            return Err(FileError::new(
                name,
                None,
                "damaged UTF-16. Save it again as UTF-8.",
            ));
        }
    };
    // DOS tools end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n");
    if text.contains('\0') {
        return Err(FileError::new(
            name,
            None,
            "not a text file in UTF-8 or UTF-16. Save it as UTF-8.",
        ));
    }
    Ok(text
        .split(['\n', '\r'])
        .map(str::trim_end)
        .collect::<Vec<_>>()
        .join("\n"))
}

/// A legacy code page can't be told from the bytes, so only comments may be in one.
fn without_legacy_comments(name: &str, bytes: &[u8]) -> Result<String, FileError> {
    let mut text = String::new();
    for (index, line) in bytes.split(|&byte| byte == b'\n').enumerate() {
        let code = &line[..comment_start(line)];
        if !code.is_ascii() {
            let cause = "text in a legacy code page (such as GBK, Big5 or Windows-1252) outside a \
                         comment. Save the file as UTF-8.";
            return Err(FileError::new(name, Some(index + 1), cause));
        }
        text.extend(code.iter().map(|&byte| char::from(byte)));
        text.push('\n');
    }
    Ok(text)
}

/// Where a line's `#` comment begins, or its length.
pub fn comment_start(line: &[u8]) -> usize {
    let mut quote = None;
    let mut escaped = false;
    for (index, &byte) in line.iter().enumerate() {
        match (quote, byte) {
            _ if escaped => escaped = false,
            (None, b'#') => return index,
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(b'"'), b'\\') => escaped = true,
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    line.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_editor_gives_the_same_text() {
        let saved = "a = \"°C\"  \r\nb = 2\r\n";
        let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            saved.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", saved.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
        ] {
            assert_eq!(decode("f", &bytes).unwrap(), "a = \"°C\"\nb = 2\n");
        }
    }

    #[test]
    fn a_legacy_code_page_passes_only_in_comments() {
        assert_eq!(
            decode("f", b"a = \"#\" # \xB5\xE7\xD1\xB9").unwrap(),
            "a = \"#\"\n"
        );
        let error = decode("f", b"a = 1\nb = \"\xB0C\"\n").unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("f, line 2: text in a legacy code page")
        );
    }

    #[test]
    fn endless_input_stops_at_the_limit() {
        let error = read_text("f", io::repeat(b' ')).unwrap_err();
        assert!(error.cause.contains("1 MiB"));
    }
}
