//! A Date, as its built-in `toJSON` spells it.

use crate::encode::cursor::Cursor;
use crate::encode::integer::{ZEROS, spread_digits};

const MS_IN_A_DAY: u64 = 86_400_000;
/// The calendar repeats every 400 years.
const DAYS_IN_AN_ERA: u64 = 146_097;
/// Days are counted from a 1 March so many eras before the year 0, which is before any Date.
const EARLIER_ERAS: u64 = 700;
const DAYS_BEFORE_1970: u64 = EARLIER_ERAS * DAYS_IN_AN_ERA + 719_468;

/// `time` is whole and within 10^8 days of 1970, or it is NaN.
#[inline(never)]
pub fn write_date(out: &mut Cursor, time: f64) {
    if time.is_nan() {
        return out.slice(b"null");
    }
    #[expect(
        clippy::cast_possible_truncation,
        reason = "it is whole, and far from the limits"
    )]
    let since_start = (DAYS_BEFORE_1970 * MS_IN_A_DAY).wrapping_add_signed(time as i64);
    let (days, ms) = (since_start / MS_IN_A_DAY, since_start % MS_IN_A_DAY);

    // With years that start in March, the leap day comes last, and the months follow one formula.
    let centuries = (4 * days + 3) / DAYS_IN_AN_ERA;
    let in_century = ((4 * days + 3) % DAYS_IN_AN_ERA) | 3;
    let in_year = in_century % 1461 / 4;
    let since_march = (5 * in_year + 2) / 153;
    let day = in_year - (153 * since_march + 2) / 5 + 1;
    let is_next_year = u64::from(since_march >= 10);
    let month = since_march + 3 - 12 * is_next_year;
    let year = (100 * centuries + in_century / 1461 + is_next_year).cast_signed()
        - 400 * EARLIER_ERAS.cast_signed();

    let digits = |number| (spread_digits(number) | ZEROS).to_le_bytes();
    out.byte(b'"');
    if !(0..=9999).contains(&year) {
        let [.., high, low] = digits(year.unsigned_abs() / 10_000);
        out.slice(&[if year < 0 { b'-' } else { b'+' }, high, low]);
    }
    let date = digits(year.unsigned_abs() % 10_000 * 10_000 + month * 100 + day);
    let (seconds, minutes) = (ms / 1000, ms / 60_000);
    let clock = digits(
        minutes / 60 * 1_000_000 + minutes % 60 * 10_000 + seconds % 60 * 100 + ms % 1000 / 10,
    );
    let text = out.ahead::<25>();
    *text = *b"0000-00-00T00:00:00.000Z\"";
    text[..4].copy_from_slice(&date[..4]);
    for (at, pair) in [
        (5, &date[4..6]),
        (8, &date[6..]),
        (11, &clock[..2]),
        (14, &clock[2..4]),
        (17, &clock[4..6]),
        (20, &clock[6..]),
    ] {
        text[at..at + 2].copy_from_slice(pair);
    }
    text[22] += (ms % 10) as u8;
    out.at += 25;
}
