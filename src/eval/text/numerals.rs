//! Numbers as text, as C and OCaml write and read them.

/// No float has more digits than this. The rest are zeros, which Rust would not write.
const MOST_DIGITS: usize = 1100;

/// C's `%e`, `%f` or `%g`, for a number with no sign.
pub(in crate::eval) fn c_float(x: f64, letter: u8, precision: usize) -> String {
    if !x.is_finite() {
        return if x.is_nan() { "nan" } else { "inf" }.into();
    }
    let zeros = "0".repeat(precision.saturating_sub(MOST_DIGITS));
    let precision = precision.min(MOST_DIGITS);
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
            format!("{digits}{zeros}e{exponent:+03}")
        }
        b'g' => match scientific(precision.max(1) - 1) {
            (digits, exponent) if exponent < -4 || exponent >= precision.max(1) as i32 => {
                format!("{}e{exponent:+03}", trimmed(digits))
            }
            (_, exponent) => {
                trimmed(format!("{x:.*}", (precision.max(1) as i32 - 1 - exponent) as usize))
            }
        },
        _ => format!("{x:.precision$}{zeros}"),
    }
}

/// `%h`, for a number with no sign. With no precision, it has just the digits that it needs.
pub(in crate::eval) fn hexadecimal(x: f64, precision: Option<usize>) -> String {
    if !x.is_finite() {
        return float_literal(x);
    }
    let exponent = if x == 0. { 0 } else { ((x.to_bits() >> 52) as i64 - 1023).max(-1022) };
    let significand = (x.to_bits() & ((1 << 52) - 1)) | (u64::from(x.is_normal()) << 52);
    // Both conversions are exact, and so is a division by a power of two.
    let unit = (1u64 << (4 * 13usize.saturating_sub(precision.unwrap_or(13)))) as f64;
    let digits = format!("{:014x}", ((significand as f64 / unit).round_ties_even() * unit) as u64);
    let (whole, mut fraction) = (&digits[..1], digits[1..].trim_end_matches('0').to_owned());
    fraction += &"0".repeat(precision.unwrap_or(0).saturating_sub(fraction.len()));
    format!("0x{whole}{}{fraction}p{exponent:+}", if fraction.is_empty() { "" } else { "." })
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
    let text = str::from_utf8(text).ok()?.replace('_', "").to_ascii_lowercase();
    let text = text.trim_start_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']);
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let has_payload = |rest: &str| {
        rest.strip_suffix(')').is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_alphanumeric()))
    };
    let magnitude = match unsigned.strip_prefix("0x") {
        Some(digits) => float_of_hexadecimal(digits)?,
        None if unsigned.strip_prefix("nan(").is_some_and(has_payload) => f64::NAN,
        None if unsigned.starts_with(['-', '+']) => return None,
        None => unsigned.parse().ok()?,
    };
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// `1.8p1`
fn float_of_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.trim_ascii_start();
    let magnitude = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    if whole.len() + fraction.len() == 0 || !magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mut exponent = exponent.parse::<f64>().ok()? - 4. * fraction.len() as f64;
    let mut significand = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if significand >> 56 == 0 {
            significand = (significand << 4) | digit;
        } else {
            // Far below the last bit, it only matters whether anything is there.
            significand |= u64::from(digit != 0);
            exponent += 4.;
        }
    }
    // In two halves, of which the first is exact, since the whole power may not be a float.
    let exponent = exponent.clamp(-1200., 1200.) as i32;
    Some(significand as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2))
}
