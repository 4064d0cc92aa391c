//! The arithmetic of an LX fixture. Angles are in degrees, and truth is 1 or 0.

/// From the loosest to the tightest, as LX has them. All bind to the left, and looser than a sign.
const OPERATORS: [&[&str]; 7] =
    [&["||", "|"], &["&&", "&"], &["<=", ">=", "<", ">"], &["==", "!="], &["+", "-"], &["*", "/", "%"], &["^"]];
const MAX_DEPTH: usize = 32;

/// The value of an expression whose parameters have been filled in, if it has one.
pub fn evaluate(text: &str) -> Option<f64> {
    let text: String = text.split_whitespace().collect();
    let mut parser = Parser { rest: &text, depth: 0 };
    parser.choice().filter(|value| parser.rest.is_empty() && value.is_finite())
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(token)?;
        Some(())
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Option<f64>) -> Option<f64> {
        self.depth += 1;
        let value = if self.depth > MAX_DEPTH { None } else { parse(self) };
        self.depth -= 1;
        value
    }

    fn choice(&mut self) -> Option<f64> {
        let test = self.binary(0)?;
        if self.take("?").is_none() {
            return Some(test);
        }
        let (yes, (), no) = (self.nested(Self::choice)?, self.take(":")?, self.nested(Self::choice)?);
        Some(if test != 0.0 { yes } else { no })
    }

    fn binary(&mut self, level: usize) -> Option<f64> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.take(operator).is_some()) {
            let right = self.binary(level + 1)?;
            left = match *operator {
                "||" | "|" => f64::from(left != 0.0 || right != 0.0),
                "&&" | "&" => f64::from(left != 0.0 && right != 0.0),
                "<=" => f64::from(left <= right),
                ">=" => f64::from(left >= right),
                "<" => f64::from(left < right),
                ">" => f64::from(left > right),
                "==" => f64::from(left == right),
                "!=" => f64::from(left != right),
                "+" => left + right,
                "-" => left - right,
                "*" => left * right,
                "/" => left / right,
                "%" => left % right,
                _ => left.powf(right),
            };
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<f64> {
        if self.take("-").is_some() {
            return self.nested(Self::operand).map(|value| -value);
        }
        if self.take("!").is_some() {
            return self.nested(Self::operand).map(|value| f64::from(value == 0.0));
        }
        let (name, rest) = self.rest.split_at(word_length(self.rest));
        self.rest = rest;
        if self.take("(").is_none() {
            return match name.to_ascii_lowercase().as_str() {
                "true" => Some(1.0),
                "false" => Some(0.0),
                number => number.parse().ok(),
            };
        }
        let mut arguments = vec![self.nested(Self::choice)?];
        while self.take(",").is_some() {
            arguments.push(self.nested(Self::choice)?);
        }
        self.take(")")?;
        call(name, &arguments)
    }
}

/// The length of the name or number that `text` starts with. A number may have a sign in its exponent.
fn word_length(text: &str) -> usize {
    let (bytes, is_number) = (text.as_bytes(), text.starts_with(|c: char| !c.is_ascii_alphabetic()));
    let is_sign = |at: usize| is_number && matches!(bytes[..=at], [.., b'e' | b'E', b'-' | b'+']);
    (0..bytes.len()).take_while(|&at| bytes[at].is_ascii_alphanumeric() || bytes[at] == b'.' || is_sign(at)).count()
}

fn call(name: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (name, arguments) {
        ("", &[x]) => x,
        ("sin", &[x]) => x.to_radians().sin(),
        ("cos", &[x]) => x.to_radians().cos(),
        ("tan", &[x]) => x.to_radians().tan(),
        ("asin", &[x]) => x.asin().to_degrees(),
        ("acos", &[x]) => x.acos().to_degrees(),
        ("atan", &[x]) => x.atan().to_degrees(),
        ("atan2", &[y, x]) => y.atan2(x).to_degrees(),
        ("atan2p", &[y, x]) => y.atan2(x).to_degrees().rem_euclid(360.0),
        ("deg", &[x]) => x.to_degrees(),
        ("rad", &[x]) => x.to_radians(),
        ("abs", &[x]) => x.abs(),
        ("ceil", &[x]) => x.ceil(),
        ("floor", &[x]) => x.floor(),
        ("round", &[x]) => (x + 0.5).floor(),
        ("sqrt", &[x]) => x.sqrt(),
        ("cbrt", &[x]) => x.cbrt(),
        ("exp", &[x]) => x.exp(),
        ("log", &[x]) => x.ln(),
        ("log10", &[x]) => x.log10(),
        ("pow", &[x, power]) => x.powf(power),
        ("avg", &[a, b]) => a.midpoint(b),
        ("min", &[a, b]) => a.min(b),
        ("max", &[a, b]) => a.max(b),
        ("clamp", &[x, low, high]) => x.max(low).min(high),
        ("lerp", &[a, b, share]) => a + (b - a) * share,
        ("ilerp", &[x, a, b]) => (x - a) / (b - a),
        _ => return None,
    })
}
