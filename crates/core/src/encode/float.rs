//! Doubles: the shortest digits, in Python's or ECMAScript's spelling.

use std::io::Write;

// Both give the same digits. With zmij, `dumpb` writes simdjson-data's canada.json 1.2 times as fast,
// but its tables would lengthen a browser's download.
#[cfg(target_family = "wasm")]
use ryu::Buffer as Speller;
#[cfg(not(target_family = "wasm"))]
use zmij::Buffer as Speller;

use super::cursor::Cursor;
use super::integer::{TWO_TO_THE_52, nearest_integer, write_integer};
use super::settings::Settings;
use super::short_decimal::write_short_decimal;
use crate::simd::{chunk_at, chunk_at_mut};
use crate::tape::encode::write_option;

/// Whether the speller puts a `+` before an exponent.
const WRITES_PLUS: bool = cfg!(not(target_family = "wasm"));

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// A safe integer as an integer, and any other finite number as a float.
#[inline(always)]
pub fn write_number(out: &mut Cursor, value: f64, settings: Settings) {
    let magnitude = value.abs();
    // Up to 2^53, whole doubles count up as their bits do.
    let (whole, rounded) = match magnitude < TWO_TO_THE_52 {
        true => nearest_integer(magnitude),
        false => (
            (1 << 52) + magnitude.to_bits() - TWO_TO_THE_52.to_bits(),
            magnitude.min(MAX_SAFE_INTEGER),
        ),
    };
    if rounded == magnitude && value.to_bits() != (-0.0_f64).to_bits() {
        write_integer(out, value < 0.0, whole);
    } else {
        write_float(out, value, settings);
    }
}

#[inline(always)]
pub fn write_float(out: &mut Cursor, value: f64, settings: Settings) {
    let is_ecmascript = settings.has(write_option::ECMASCRIPT_NUMBERS);
    let magnitude = value.abs();
    let is_rounded = settings.precision > 0 || settings.has(write_option::DECIMAL_PLACES);
    if is_rounded || !is_spelled_alike(magnitude, settings) {
        out.aside(|out| write_any_float(out, value, settings));
    } else if magnitude < 1e-4 || !write_short_decimal(out, value) {
        // Here the crate's own spelling is everyone's, but for ECMAScript's lack of `.0`.
        let mut buffer = Speller::new();
        let spelled = buffer.format_finite(value).as_bytes();
        let (text, mut len) = (out.ahead::<32>(), spelled.len());
        // Most that come here have 16 or 17 digits, and copies of a fixed size need no call.
        match (spelled.first_chunk::<16>(), spelled.last_chunk::<8>()) {
            (Some(first), Some(last)) => {
                *chunk_at_mut(text, 0) = *first;
                *chunk_at_mut(text, len - 8) = *last;
            }
            _ => text[..len].copy_from_slice(spelled),
        }
        if magnitude >= 1e16 && !WRITES_PLUS {
            let digits = if magnitude < 1e100 { 2 } else { 3 };
            let exponent: [u8; 3] = *chunk_at(text, len - digits);
            *chunk_at_mut(text, len - digits) = [b'+', exponent[0], exponent[1], exponent[2]];
            len += 1;
        } else if is_ecmascript && text[..len].ends_with(b".0") {
            len -= 2;
        }
        out.at += len;
    }
}

/// The speller has an exponent below 1e-5 and from 1e16, and never pads it.
#[inline(always)]
fn is_spelled_alike(magnitude: f64, settings: Settings) -> bool {
    let is_ecmascript = settings.has(write_option::ECMASCRIPT_NUMBERS);
    match magnitude {
        1e-4.. => magnitude < 1e16 || !is_ecmascript,
        1e-5.. => is_ecmascript,
        1e-6.. if is_ecmascript => false,
        1e-9.. => !settings.has(write_option::PAD_EXPONENT),
        _ => magnitude > 0.0,
    }
}

/// The plain twin of [`write_float`].
#[inline(never)]
fn write_any_float(out: &mut Cursor, value: f64, settings: Settings) {
    let is_ecmascript = settings.has(write_option::ECMASCRIPT_NUMBERS);
    let magnitude = round(value.abs(), settings);
    if value.is_sign_negative() && !(is_ecmascript && magnitude == 0.0) {
        out.byte(b'-');
    }
    let decimal = Decimal::shortest(magnitude);
    let (digits, point) = (&decimal.digits[..decimal.len], decimal.point);
    let zeros = |out: &mut Cursor, count: usize| (0..count).for_each(|_| out.byte(b'0'));
    let positional = if is_ecmascript { -5..=21 } else { -3..=16 };
    let distance = point.unsigned_abs();

    if !positional.contains(&point) {
        out.byte(digits[0]);
        if digits.len() > 1 {
            out.byte(b'.');
            out.slice(&digits[1..]);
        }
        let exponent = (point - 1).unsigned_abs();
        out.slice(if point > 0 { b"e+" } else { b"e-" });
        zeros(
            out,
            (exponent < 10 && settings.has(write_option::PAD_EXPONENT)).into(),
        );
        write_integer(out, false, exponent as u64);
    } else if point <= 0 {
        out.slice(b"0.");
        zeros(out, distance);
        out.slice(digits);
    } else if distance < digits.len() {
        out.slice(&digits[..distance]);
        out.byte(b'.');
        out.slice(&digits[distance..]);
    } else {
        out.slice(digits);
        zeros(out, distance - digits.len());
        out.slice(if is_ecmascript { b"" } else { b".0" });
    }
}

/// The double nearest to `value` rounded as the settings say, unless that is infinite.
fn round(value: f64, settings: Settings) -> f64 {
    let mut buffer = [0; 48];
    let mut rest = &mut buffer[..];
    let precision = usize::from(settings.precision);
    let written = match (
        settings.has(write_option::DECIMAL_PLACES),
        precision.checked_sub(1),
    ) {
        (true, _) if value < TWO_TO_THE_52 => write!(rest, "{value:.precision$}"),
        (false, Some(decimals)) => write!(rest, "{value:.decimals$e}"),
        _ => return value,
    };
    let unused = rest.len();
    let rounded = written
        .ok()
        .and_then(|()| lexical_core::parse(&buffer[..buffer.len() - unused]).ok());
    rounded
        .filter(|rounded: &f64| rounded.is_finite())
        .unwrap_or(value)
}

/// 0.`digits` × 10^`point`, with no zero at either end unless it is zero.
struct Decimal {
    digits: [u8; 24],
    len: usize,
    point: isize,
}

impl Decimal {
    fn shortest(magnitude: f64) -> Self {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format_finite(magnitude);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let mut decimal = Self {
            digits: [b'0'; 24],
            len: 0,
            point: exponent.parse().unwrap_or(0),
        };
        let mut is_whole_part = true;
        for byte in mantissa.bytes() {
            if byte == b'.' {
                is_whole_part = false;
            } else if byte == b'0' && decimal.len == 0 {
                decimal.point -= isize::from(!is_whole_part);
            } else {
                decimal.digits[decimal.len] = byte;
                decimal.len += 1;
                decimal.point += isize::from(is_whole_part);
            }
        }
        match decimal.digits.iter().rposition(|&digit| digit != b'0') {
            Some(last) => decimal.len = last + 1,
            None => (decimal.len, decimal.point) = (1, 1),
        }
        decimal
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spell(write: fn(&mut Cursor, f64, Settings), value: f64, options: u32) -> String {
        let mut out = Cursor {
            buffer: &mut [0; 64],
            at: 0,
        };
        write(
            &mut out,
            value,
            Settings {
                options,
                precision: 0,
            },
        );
        String::from_utf8_lossy(&out.buffer[..out.at]).into_owned()
    }

    #[test]
    fn the_fast_spelling_is_the_plain_one_and_reads_back() {
        let mut random = fastrand::Rng::with_seed(3);
        for round in 0..300_000 {
            let short =
                (random.i64(..) >> random.u32(8..63)) as f64 / 10_f64.powi(random.i32(0..20));
            let value = match round % 4 {
                0 => f64::from_bits(random.u64(..)),
                1 => random.f64() * 10_f64.powi(random.i32(-11..18)),
                2 => short,
                _ => short.next_up(),
            };
            if value.is_finite() {
                use write_option::{ECMASCRIPT_NUMBERS, PAD_EXPONENT};
                for options in [
                    0,
                    PAD_EXPONENT,
                    ECMASCRIPT_NUMBERS,
                    ECMASCRIPT_NUMBERS | PAD_EXPONENT,
                ] {
                    let text = spell(write_float, value, options);
                    assert_eq!(text, spell(write_any_float, value, options));
                    assert_eq!(text.parse(), Ok(value));
                }
            }
        }
    }
}
