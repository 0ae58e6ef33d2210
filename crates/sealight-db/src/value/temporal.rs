//! Dates and times as clients and databases spell them. The parsers are strict: 30 February is no date.

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use super::Text;

/// `2024-02-29`, in the years 1 to 9999.
pub fn parse_date(text: &str) -> Option<NaiveDate> {
    let [year, month, day] = numbers(text, b'-', [4, 2, 2])?;
    NaiveDate::from_ymd_opt(year as i32, month, day).filter(|_| year > 0)
}

/// `13:14`, `13:14:15` or `13:14:15.25`. Digits beyond the microsecond are dropped, as no database keeps them.
pub fn parse_time(text: &str) -> Option<NaiveTime> {
    if let Some([hour, minute]) = numbers(text, b':', [2, 2]) {
        return NaiveTime::from_hms_opt(hour, minute, 0);
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let [hour, minute, second] = numbers(whole, b':', [2, 2, 2])?;
    if fraction.is_empty() || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(6);
    let micros = digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    NaiveTime::from_hms_micro_opt(hour, minute, second, micros).filter(|_| second < 60)
}

/// Splits `Z`, `+02`, `+0200` or `+02:00` from the end of a time.
pub fn split_offset(time: &str) -> Option<(&str, TimeDelta)> {
    if let Some(time) = time.strip_suffix(['Z', 'z']) {
        return Some((time, TimeDelta::zero()));
    }
    let (time, offset) = time.split_at(time.rfind(['+', '-'])?);
    let (sign, digits) = offset.split_at(1);
    let [hours, minutes] = match digits.len() {
        2 => [numbers(digits, b':', [2])?[0], 0],
        4 => numbers(digits, b':', [4]).map(|[both]| [both / 100, both % 100])?,
        _ => numbers(digits, b':', [2, 2])?,
    };
    let size = TimeDelta::minutes(i64::from(hours * 60 + minutes));
    (hours < 24 && minutes < 60).then_some((time.trim_end(), if sign == "-" { -size } else { size }))
}

/// A date, then maybe a time after a space or `T`, then maybe an offset. The result is in UTC.
pub fn parse_date_time(text: &str) -> Option<NaiveDateTime> {
    let (day, rest) = text.split_at_checked(10)?;
    let day = parse_date(day)?;
    if rest.is_empty() {
        return Some(day.and_time(NaiveTime::MIN));
    }
    let time = rest.strip_prefix([' ', 'T', 't'])?;
    let (time, offset) = split_offset(time).unwrap_or((time, TimeDelta::zero()));
    day.and_time(parse_time(time)?).checked_sub_signed(offset).filter(|utc| (1..=9999).contains(&utc.year()))
}

/// `2024-02-29 13:14:15`, with `separator` between the day and the time.
pub fn format_to_seconds(instant: NaiveDateTime, separator: u8) -> Text {
    let Ok(year @ 0..=9999) = u32::try_from(instant.year()) else {
        return Text::of(format_args!("{}{}{}", instant.date(), char::from(separator), instant.format("%T")));
    };
    // Lists of rows spend much of their time here, and `format!` takes ten times as long.
    let mut text = *b"0000-00-00 00:00:00";
    text[10] = separator;
    let (month, day) = (instant.month(), instant.day());
    let pairs = [year / 100, year % 100, month, day, instant.hour(), instant.minute(), instant.second()];
    for (at, pair) in [0, 2, 5, 8, 11, 14, 17].into_iter().zip(pairs) {
        text[at] = b'0' + (pair / 10) as u8;
        text[at + 1] = b'0' + (pair % 10) as u8;
    }
    str::from_utf8(&text).unwrap_or_default().into()
}

/// Groups of digits of exactly these widths, with `separator` between them.
fn numbers<const N: usize>(text: &str, separator: u8, widths: [usize; N]) -> Option<[u32; N]> {
    let mut groups = text.as_bytes().split(|byte| *byte == separator);
    let mut values = [0; N];
    for (value, width) in values.iter_mut().zip(widths) {
        let digits = groups.next().filter(|group| group.len() == width && group.iter().all(u8::is_ascii_digit))?;
        *value = digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    }
    groups.next().is_none().then_some(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_instant_reads_as_utc() {
        for text in [
            "2024-02-29 23:30:00",
            "2024-02-29T23:30",
            "2024-02-29T23:30:00.000000Z",
            "2024-03-01T01:30:00+02:00",
            "2024-03-01 01:30:00 +0200",
            "2024-02-29 20:30:00-03",
        ] {
            assert_eq!(&*format_to_seconds(parse_date_time(text).unwrap(), b' '), "2024-02-29 23:30:00", "{text}");
        }
    }

    #[test]
    fn any_instant_reads_back_and_a_changed_text_is_never_taken_for_it() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let instant = chrono::DateTime::from_timestamp(random.i64(-62_000_000_000..253_000_000_000), 0).unwrap();
            let zone = chrono::FixedOffset::east_opt(60 * random.i32(-1439..1440)).unwrap();
            assert_eq!(parse_date_time(&instant.with_timezone(&zone).to_rfc3339()), Some(instant.naive_utc()));

            let text = String::from(format_to_seconds(instant.naive_utc(), b' '));
            let (mut changed, at) = (text.clone(), random.usize(..text.len()));
            changed.replace_range(at..=at, random.choice(["0", "3", "9", "-", "+", ":", ".", "Z", "灯", ""]).unwrap());
            let is_same = parse_date_time(&changed) == Some(instant.naive_utc());
            // `13:14+00` is another spelling of `13:14:00`.
            assert!(is_same == (changed == text) || at == 16 && text.ends_with("00"), "{changed}");
        }
    }

    #[test]
    fn what_is_not_on_the_calendar_or_the_clock_is_refused() {
        for text in [
            "2023-02-30",
            "0000-01-01",
            "2024-1-1",
            "2024-01-01 24:00:00",
            "2024-01-01 23:59:60",
            "2024-01-01 10:00:00.",
            "2024-01-01 10:00:00+25:00",
            "9999-12-31T23:00:00-02:00",
            "2024-01-0灯",
        ] {
            assert_eq!(parse_date_time(text), None, "{text}");
        }
    }
}
