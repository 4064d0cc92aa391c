//! JSON as people type it and as scripts write it: with comments, with trailing commas, and with `8.0` for a count.

/// The same text as plain JSON. Those three are blanked, so every line and column stays put for error messages.
pub fn plain(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut blank = |from: usize, to: usize| {
        bytes[from..to].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    };
    // The place of the last token, if it is a comma.
    let (mut at, mut comma) = (0, None);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = comment_length(rest) {
            blank(at, at + length);
            at += length;
            continue;
        }
        let length = match first {
            '"' => string_length(rest),
            '0'..='9' => rest.find(|c| !matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-')).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        match (first, comma) {
            (']' | '}', Some(comma)) => blank(comma, comma + 1),
            ('0'..='9', _) => blank(at + without_zero_fraction(&rest[..length]).len(), at + length),
            _ => {}
        }
        if !first.is_ascii_whitespace() {
            comma = (first == ',').then_some(at);
        }
        at += length;
    }
    String::from_utf8(bytes).expect("only whole characters are blanked")
}

fn comment_length(text: &str) -> Option<usize> {
    let end = match text.as_bytes() {
        [b'/', b'/', ..] => text.find(['\n', '\r']),
        [b'/', b'*', ..] => text[2..].find("*/").map(|inner| inner + "/**/".len()),
        _ => return None,
    };
    Some(end.unwrap_or(text.len()))
}

/// The length of the string that `text` starts with, both quotes included.
fn string_length(text: &str) -> usize {
    let mut escaped = false;
    let closes = |byte: u8| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    };
    text.bytes().skip(1).position(closes).map_or(text.len(), |inner| inner + 2)
}

fn without_zero_fraction(number: &str) -> &str {
    let whole = number.trim_end_matches('0').strip_suffix('.');
    whole.filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(number)
}
