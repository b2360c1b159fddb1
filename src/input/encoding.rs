//! Turns a saved file into text, whichever editor or shell saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::error::FileError;
use super::toml_text::{self, Part};

/// The most that kmb reads from any map, backup, profile or paste.
pub const SIZE_LIMIT: u64 = 1024 * 1024;

pub fn read_file(path: &Path) -> Result<String, FileError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| FileError::unreadable(&name, &error))?;
    read_text(&name, file)
}

pub fn read_text(name: &str, reader: impl Read) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    reader
        .take(SIZE_LIMIT + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| FileError::unreadable(name, &error))?;
    if bytes.len() as u64 > SIZE_LIMIT {
        let error = FileError::new(name, None, "larger than the limit of 1 MiB");
        return Err(error.advise("Check that it is the right file."));
    }
    decode(name, &bytes)
}

/// Text that begins with ASCII shows by a zero byte that it is UTF-16, even with no mark.
pub fn unmarked_utf_16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0, 1..=255, ..] => Some(UTF_16BE),
        [1..=255, 0, ..] => Some(UTF_16LE),
        _ => None,
    }
}

/// Decodes UTF-8 or UTF-16, with `\n` line ends and no trailing spaces.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, FileError> {
    let unmarked = unmarked_utf_16(bytes).unwrap_or(UTF_8);
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text.into_owned(),
        None if encoding == UTF_8 => without_legacy_comments(name, body)?,
        None => {
            let error = FileError::new(name, None, "damaged UTF-16");
            return Err(error.advise("Save it again as UTF-8."));
        }
    };
    // DOS tools end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n");
    if text.contains('\0') {
        let error = FileError::new(name, None, "not a text file in UTF-8 or UTF-16");
        return Err(error.advise("Save it as UTF-8."));
    }
    let lines: Vec<&str> = text.split(['\n', '\r']).map(str::trim_end).collect();
    Ok(lines.join("\n"))
}

/// A legacy code page can't be told from the bytes, so only comments may be in one.
fn without_legacy_comments(name: &str, bytes: &[u8]) -> Result<String, FileError> {
    let mut text = String::new();
    for (&byte, part) in bytes.iter().zip(toml_text::parts(bytes)) {
        if part == Part::Comment {
            continue;
        }
        if !byte.is_ascii() {
            let line = text.matches('\n').count() + 1;
            let cause = "text in a legacy code page (such as GBK, Big5 or Windows-1252) outside a \
                         comment";
            return Err(FileError::new(name, Some(line), cause).advise("Save the file as UTF-8."));
        }
        text.push(char::from(byte));
    }
    text.push('\n');
    Ok(text)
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
        assert!(
            decode("f", b"a = '''\n# \xB0C'''").is_err(),
            "a string is no comment"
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
        let error = read_text("f", std::io::repeat(b' ')).unwrap_err();
        assert!(error.cause.contains("1 MiB"));
    }
}
