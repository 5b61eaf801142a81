//! Numbers as text, as C and OCaml write and read them.

/// C's `%e`, `%f` or `%g`, for a number with no sign.
pub(in crate::eval) fn c_float(x: f64, letter: u8, precision: usize) -> String {
    if !x.is_finite() {
        return if x.is_nan() { "nan" } else { "inf" }.into();
    }
    let scientific = |decimals: usize| {
        let text = format!("{x:.decimals$e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        (digits.to_owned(), exponent.parse::<i32>().unwrap_or(0))
    };
    let trimmed = |digits: String| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits,
    };
    match letter {
        b'e' => {
            let (digits, exponent) = scientific(precision);
            format!("{digits}e{exponent:+03}")
        }
        b'g' => match scientific(precision.max(1) - 1) {
            (digits, exponent) if exponent < -4 || exponent >= precision.max(1) as i32 => {
                format!("{}e{exponent:+03}", trimmed(digits))
            }
            (_, exponent) => {
                trimmed(format!("{x:.*}", (precision.max(1) as i32 - 1 - exponent) as usize))
            }
        },
        _ => format!("{x:.precision$}"),
    }
}

/// `%g` at some precision, with a point if it would look like an integer.
pub(in crate::eval) fn with_point(x: f64, precision: usize) -> String {
    let digits = c_float(x.abs(), b'g', precision);
    let point = if digits.bytes().all(|byte| byte.is_ascii_digit()) { "." } else { "" };
    format!("{}{digits}{point}", if x.is_sign_negative() { "-" } else { "" })
}

pub(in crate::eval) fn string_of_float(x: f64) -> String {
    with_point(x, 12)
}

/// As the toplevel writes it: with enough digits to be read back.
pub(in crate::eval) fn float_literal(x: f64) -> String {
    match x {
        f64::INFINITY => "infinity".into(),
        f64::NEG_INFINITY => "neg_infinity".into(),
        _ if x.is_nan() => "nan".into(),
        _ => {
            let exact = [12, 15]
                .map(|precision| with_point(x, precision))
                .into_iter()
                .find(|text| text.parse() == Ok(x));
            exact.unwrap_or_else(|| with_point(x, 18))
        }
    }
}

pub(in crate::eval) fn int_of_string(text: &[u8]) -> Option<i64> {
    let text = str::from_utf8(text).ok()?.to_ascii_lowercase();
    let (negative, text) = text
        .strip_prefix('-')
        .map_or((false, text.strip_prefix('+').unwrap_or(&text)), |rest| (true, rest));
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2), ("0u", 10)]
        .into_iter()
        .find(|(prefix, _)| text.starts_with(prefix));
    let (digits, radix) = prefixed.map_or((text, 10), |(_, radix)| (&text[2..], radix));
    let magnitude = i64::from_str_radix(&digits.replace('_', ""), radix).ok();
    let magnitude =
        magnitude.filter(|_| digits.starts_with(|first: char| first.is_digit(radix)))?;
    // With a prefix, it may use the sign bit.
    (prefixed.is_some() || magnitude < (1 << 62) + i64::from(negative)).then_some(if negative {
        -magnitude
    } else {
        magnitude
    })
}

pub(in crate::eval) fn float_of_string(text: &[u8]) -> Option<f64> {
    str::from_utf8(text).ok()?.replace('_', "").trim_start().parse().ok()
}
