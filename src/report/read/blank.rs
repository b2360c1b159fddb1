//! What a log may hold between and after its records.

/// A power cut may leave zeros at the end of a file, and DOS tools a Ctrl-Z.
pub fn is_blank(bytes: &[u8]) -> bool {
    let is_filler = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a);
    bytes.iter().all(is_filler)
}
