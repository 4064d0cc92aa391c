//! LX reads its fixtures with Gson, which also takes keys and words without quotes, single quotes and `#` comments.

use crate::import::json::code;

/// The same text with its quotes as JSON wants them. Lines stay put.
pub fn quoted(text: &str) -> String {
    let (mut json, mut rest) = (String::with_capacity(text.len()), text);
    let ends_word = |c: char| c.is_whitespace() || "{}[],:/#\"'".contains(c);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => {
                let mut escaped = false;
                let closes = |c: char| {
                    let closes = c == first && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                };
                rest[1..].find(closes).map_or(rest.len(), |inner| inner + 2)
            }
            '#' => rest.find('\n').unwrap_or(rest.len()),
            _ if ends_word(first) => (rest.len() - code(rest).len()).max(first.len_utf8()),
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        let token;
        (token, rest) = rest.split_at(length);
        let is_value =
            || token == "null" || token.parse::<bool>().is_ok() || token.parse::<serde_json::Number>().is_ok();
        match first {
            '#' => {}
            '\'' => json.extend(["\"", &token.trim_matches('\'').replace("\\'", "'").replace('"', "\\\""), "\""]),
            // Gson lets a string run over several lines, as long expressions do.
            '"' if token.contains(['\n', '\t']) => {
                json.extend([token.replace(['\n', '\t'], " "), "\n".repeat(token.matches('\n').count())]);
            }
            _ if ends_word(first) || is_value() => json.push_str(token),
            _ => json.extend(["\"", token, "\""]),
        }
    }
    json
}
