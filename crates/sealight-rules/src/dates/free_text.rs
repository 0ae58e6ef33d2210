//! The commonly used part of [PHP's date notations](https://www.php.net/manual/en/datetime.formats.php).

use std::str::FromStr;
use std::sync::LazyLock;

use chrono::{DateTime, Month, NaiveDate, NaiveTime};
use regex::{Captures, Regex};

use super::moment::{Direction, Moment, MonthEdge};
use super::zone::Zone;

/// With the digit limits in the notations, this keeps the sums in a [`Moment`] far from overflow.
const MAX_LENGTH: usize = 128;

/// Adds a phrase to the moment, or refuses it.
type Reader = fn(&mut Moment, &Captures<'_>) -> Option<()>;

/// Tried in order at each position of the lower-cased text.
const NOTATIONS: &[(&str, Reader)] = &[
    (r"@(?<n>-?\d{1,12})\b", timestamp),
    (r"(?<y>\d{4})[-/](?<m>\d\d?)[-/](?<d>\d\d?)(?:t|\b)", day),
    (r"(?<y>\d{4})(?<m>\d\d)(?<d>\d\d)(?:t?(?<h>\d\d)(?<i>\d\d)(?<s>\d\d)|\b)", day),
    (r"(?<m>\d\d?)/(?<d>\d\d?)/(?<y>\d{4}|\d\d)\b", day),
    (r"(?<d>\d\d?)[-.](?<m>\d\d?)[-.](?<y>\d{4})\b", day),
    (r"(?<y>\d{4})-(?<m>\d\d)\b", day),
    (r"(?<d>\d\d?)(?:st|nd|rd|th)?[ .-]*(?<m>MONTH)[ .,-]*(?<y>\d{4})\b", day),
    (r"(?<m>MONTH)[ .-]*(?:(?<d>\d\d?)(?:st|nd|rd|th)?[ ,-]+)?(?<y>\d{4})\b", day),
    (r"(?<h>\d\d?)(?::(?<i>\d\d)(?::(?<s>\d\d))?)? ?(?<half>[ap])\.?m\b\.?", time),
    (r"(?<h>\d\d?):(?<i>\d\d)(?::(?<s>\d\d)(?:\.\d+)?)?", time),
    (r"(?<n>[+-]? *\d{1,10}) *(?<unit>UNIT)s?\b", shift),
    (r"(?<n>next|last|previous|this) +(?<unit>UNIT)\b", shift),
    (r"(?:(?<n>next|last|previous|this) +)?(?<name>WEEKDAY)\b", weekday),
    (r"(?:now|today|midnight|noon|tomorrow|yesterday|ago)\b", word),
    (r"(?:gmt|utc)?(?<name>[+-]\d\d(?::?\d\d)?)\b", zone),
    (r"(?<name>[a-z]+(?:/[a-z_-]+)*)", zone),
];

/// Comes first, since it begins like `last day`.
const MONTH_EDGE: (&str, Reader) = (r"(?<edge>first|last) day of(?: +(?<m>MONTH)\b(?: +(?<y>\d{4})\b)?)?", month_edge);

static COMPILED: LazyLock<Vec<(Regex, Reader)>> = LazyLock::new(|| {
    let compile = |(pattern, reader): &(&str, Reader)| {
        let pattern = pattern
            .replace("MONTH", "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*")
            .replace("WEEKDAY", "(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?")
            .replace("UNIT", "second|sec|minute|min|hour|day|week|fortnight|month|year");
        (Regex::new(&format!("(?-u)^(?:{pattern})")).expect("a constant pattern"), *reader)
    };
    [MONTH_EDGE].iter().chain(NOTATIONS).map(compile).collect()
});

impl Moment {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.len() > MAX_LENGTH {
            return None;
        }
        let text = text.trim().to_ascii_lowercase();
        let (mut moment, mut rest) = (Self::default(), text.as_str());
        loop {
            let (found, read) = COMPILED.iter().find_map(|(notation, read)| Some((notation.captures(rest)?, read)))?;
            read(&mut moment, &found)?;
            rest = rest.get(found.get(0)?.end()..)?.trim_start_matches([' ', ',']);
            if rest.is_empty() {
                // A zone alone is no date, and `z` or `est` may well be the name of an argument.
                return (moment.zone.is_none() || Zone::parse(&text).is_none()).then_some(moment);
            }
        }
    }
}

fn part<'a>(found: &Captures<'a>, name: &str) -> Option<&'a str> {
    found.name(name).map(|part| part.as_str())
}

fn parsed<T: FromStr>(found: &Captures<'_>, name: &str) -> Option<T> {
    part(found, name)?.parse().ok()
}

/// Refuses a second day, time or zone.
fn set_once<T>(slot: &mut Option<T>, value: T) -> Option<()> {
    slot.replace(value).is_none().then_some(())
}

fn month(found: &Captures<'_>) -> Option<u32> {
    match part(found, "m")? {
        "sept" => Some(9),
        text => text.parse().ok().or_else(|| text.parse::<Month>().ok().map(|month| month.number_from_month())),
    }
}

/// The year that PHP means by two digits.
pub(super) fn full_year(short: i32) -> i32 {
    short + if short < 70 { 2000 } else { 1900 }
}

fn timestamp(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let instant = DateTime::from_timestamp(parsed(found, "n")?, 0)?;
    set_once(&mut moment.day, instant.date_naive())?;
    set_once(&mut moment.time, instant.time())
}

fn day(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let year = parsed(found, "y")?;
    let year = if part(found, "y")?.len() == 2 { full_year(year) } else { year };
    let day = NaiveDate::from_ymd_opt(year, month(found)?, parsed(found, "d").unwrap_or(1)).filter(|_| year > 0)?;
    set_once(&mut moment.day, day)?;
    if part(found, "h").is_some() { time(moment, found) } else { Some(()) }
}

fn time(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let hour = match (parsed::<u32>(found, "h")?, part(found, "half")) {
        (hour, None) => hour,
        (hour @ 1..=12, Some(half)) => hour % 12 + if half == "p" { 12 } else { 0 },
        _ => return None,
    };
    let time = NaiveTime::from_hms_opt(hour, parsed(found, "i").unwrap_or(0), parsed(found, "s").unwrap_or(0))?;
    set_once(&mut moment.time, time)
}

fn shift(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let amount: i64 = match part(found, "n")? {
        "next" => 1,
        "this" => 0,
        "last" | "previous" => -1,
        number => number.replace(' ', "").parse().ok()?,
    };
    match part(found, "unit")? {
        "year" => moment.months += amount * 12,
        "month" => moment.months += amount,
        "fortnight" => moment.days += amount * 14,
        "week" => moment.days += amount * 7,
        "day" => moment.days += amount,
        "hour" => moment.seconds += amount * 3600,
        "minute" | "min" => moment.seconds += amount * 60,
        _ => moment.seconds += amount,
    }
    Some(())
}

fn weekday(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let direction = match part(found, "n") {
        Some("next") => Direction::Next,
        Some("last" | "previous") => Direction::Last,
        _ => Direction::This,
    };
    moment.at_midnight = true;
    set_once(&mut moment.weekday, (part(found, "name")?.get(..3)?.parse().ok()?, direction))
}

fn month_edge(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    if part(found, "y").is_some() {
        day(moment, found)?;
    } else if part(found, "m").is_some() {
        moment.month = Some(month(found)?);
        moment.at_midnight = true;
    }
    set_once(&mut moment.edge, if part(found, "edge")? == "first" { MonthEdge::FirstDay } else { MonthEdge::LastDay })
}

fn word(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    let word = found.get(0)?.as_str();
    match word {
        "noon" => set_once(&mut moment.time, NaiveTime::from_hms_opt(12, 0, 0)?)?,
        "tomorrow" => moment.days += 1,
        "yesterday" => moment.days -= 1,
        "ago" => (moment.months, moment.days, moment.seconds) = (-moment.months, -moment.days, -moment.seconds),
        _ => {}
    }
    moment.at_midnight |= !matches!(word, "now" | "ago");
    Some(())
}

fn zone(moment: &mut Moment, found: &Captures<'_>) -> Option<()> {
    set_once(&mut moment.zone, Zone::parse(part(found, "name")?)?)
}

#[cfg(test)]
mod tests {
    use super::Moment;
    use crate::Host;
    use crate::testing::TestHost;

    fn resolve(text: &str) -> Option<String> {
        Some(Moment::parse(text)?.resolve(TestHost::default().now())?.naive_utc().to_string())
    }

    #[test]
    fn notations() {
        for (text, instant) in [
            ("2021-3-4", "2021-03-04 00:00:00"),
            ("2021-03", "2021-03-01 00:00:00"),
            ("2021-03-04T05:06:07.123Z", "2021-03-04 05:06:07"),
            ("2021-03-04 05:06-02:30", "2021-03-04 07:36:00"),
            ("20210304T050607Z", "2021-03-04 05:06:07"),
            ("3/4/21 5pm", "2021-03-04 17:00:00"),
            ("04.03.2021 12:15 am", "2021-03-04 00:15:00"),
            ("March 4th, 2021", "2021-03-04 00:00:00"),
            ("Thu, 04 Mar 2021 05:06:07 +0100", "2021-03-04 04:06:07"),
            ("2021-07-01 12:00 Europe/Oslo", "2021-07-01 10:00:00"),
            ("2021-03-28 02:30 Europe/Oslo", "2021-03-28 01:30:00"),
            ("@86400", "1970-01-02 00:00:00"),
            ("now", "2024-01-31 12:30:00"),
            ("yesterday noon", "2024-01-30 12:00:00"),
            ("+1 week 2 hours", "2024-02-07 14:30:00"),
            ("today + 1 day", "2024-02-01 00:00:00"),
            ("3 days ago", "2024-01-28 12:30:00"),
            ("next month", "2024-03-02 12:30:00"),
            ("last day of next month", "2024-02-29 12:30:00"),
            ("first day of january next year", "2025-01-01 00:00:00"),
            ("wednesday", "2024-01-31 00:00:00"),
            ("next wednesday", "2024-02-07 00:00:00"),
            ("last monday", "2024-01-29 00:00:00"),
        ] {
            assert_eq!(resolve(text).as_deref(), Some(instant), "{text}");
        }
    }

    #[test]
    fn not_dates() {
        for text in
            ["", "z", "start", "today_at", "2021-04-31", "0000-01-01", "25:00", "1:00 2:00", "+9999999999 years"]
        {
            assert_eq!(resolve(text), None, "{text}");
        }
    }
}
