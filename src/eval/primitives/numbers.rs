//! Arithmetic. An `int` has 63 bits, and wraps around.

use super::*;
use crate::eval::text::numerals::{float_of_string, int_of_string, string_of_float};

const MAX_INT: i64 = i64::MAX >> 1;

/// The bits of OCaml's `nan`.
pub(super) const NAN: u64 = 0x7ff0_0000_0000_0001;

primitives! { _ =>
    "+"(a: i64, b: i64) = a.wrapping_add(b);
    "-"(a: i64, b: i64) = a.wrapping_sub(b);
    "*"(a: i64, b: i64) = a.wrapping_mul(b);
    "/"(a: i64, b: i64) = a.checked_div(b).ok_or_else(division_by_zero)?;
    "mod"(a: i64, b: i64) = a.checked_rem(b).ok_or_else(division_by_zero)?;
    "~-"(a: i64) = -a;
    "~+"(a: i64) = a;
    "succ"(a: i64) = a + 1;
    "pred"(a: i64) = a - 1;
    "abs"(a: i64) = a.abs();
    "land"(a: i64, b: i64) = a & b;
    "lor"(a: i64, b: i64) = a | b;
    "lxor"(a: i64, b: i64) = a ^ b;
    "lnot"(a: i64) = !a;
    "lsl"(a: i64, b: i64) = a.wrapping_shl(b as u32);
    "lsr"(a: i64, b: i64) = (a & i64::MAX).wrapping_shr(b as u32);
    "asr"(a: i64, b: i64) = a.wrapping_shr(b as u32);
    "not"(a: bool) = !a;

    "+."(x: f64, y: f64) = x + y;
    "-."(x: f64, y: f64) = x - y;
    "*."(x: f64, y: f64) = x * y;
    "/."(x: f64, y: f64) = x / y;
    "**"(x: f64, y: f64) = x.powf(y);
    "~-."(x: f64) = -x;
    "~+."(x: f64) = x;
    "sqrt"(x: f64) = x.sqrt();
    "exp"(x: f64) = x.exp();
    "expm1"(x: f64) = x.exp_m1();
    "log"(x: f64) = x.ln();
    "log10"(x: f64) = x.log10();
    "log1p"(x: f64) = x.ln_1p();
    "cos"(x: f64) = x.cos();
    "sin"(x: f64) = x.sin();
    "tan"(x: f64) = x.tan();
    "acos"(x: f64) = x.acos();
    "asin"(x: f64) = x.asin();
    "atan"(x: f64) = x.atan();
    "atan2"(y: f64, x: f64) = y.atan2(x);
    "hypot"(x: f64, y: f64) = x.hypot(y);
    "cosh"(x: f64) = x.cosh();
    "sinh"(x: f64) = x.sinh();
    "tanh"(x: f64) = x.tanh();
    "ceil"(x: f64) = x.ceil();
    "floor"(x: f64) = x.floor();
    "abs_float"(x: f64) = x.abs();
    "copysign"(x: f64, y: f64) = x.copysign(y);
    "mod_float"(x: f64, y: f64) = x % y;
    "Float.log2"(x: f64) = x.log2();
    "Float.sign_bit"(x: f64) = x.is_sign_negative();
    "Float.round"(x: f64) = x.round();
    "Float.trunc"(x: f64) = x.trunc();

    "float_of_int"(a: i64) = a as f64;
    "int_of_float"(x: f64) = if x.abs() < i64::MAX as f64 { x as i64 } else { 0 };
    "int_of_char"(code: u8) = i64::from(code);
    "Char.unsafe_chr"(code: i64) = code as u8;
    "string_of_int"(a: i64) = a.to_string();
    "string_of_float"(x: f64) = string_of_float(x);
    "int_of_string"(text: Text) = int_of_string(&text).ok_or_else(|| Abort::failure("int_of_string"))?;
    "float_of_string"(text: Text) = float_of_string(&text).ok_or_else(|| Abort::failure("float_of_string"))?;
}

pub(super) fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "max_int" => MAX_INT.into(),
        "min_int" => (-MAX_INT - 1).into(),
        "infinity" => f64::INFINITY.into(),
        "neg_infinity" => f64::NEG_INFINITY.into(),
        "nan" => f64::from_bits(NAN).into(),
        "max_float" => f64::MAX.into(),
        "min_float" => f64::MIN_POSITIVE.into(),
        "epsilon_float" => f64::EPSILON.into(),
        "Float.pi" => std::f64::consts::PI.into(),
        "Sys.max_array_length" => LONGEST_ARRAY.into(),
        "Sys.max_string_length" => LONGEST_STRING.into(),
        "Sys.word_size" => 64_i64.into(),
        "Sys.int_size" => 63_i64.into(),
        _ => return None,
    })
}

fn division_by_zero() -> Abort {
    Abort::standard("Division_by_zero", [])
}
