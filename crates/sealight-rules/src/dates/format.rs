//! [PHP's date formats](https://www.php.net/manual/en/datetimeimmutable.createfromformat.php).
//!
//! A text fits a format if writing the date that was read gives the same text again.

use chrono::{DateTime, Datelike, Month, NaiveDate, NaiveDateTime, Timelike, Utc, Weekday};
use regex::Regex;

use super::free_text::full_year;
use super::zone::Zone;
use crate::error::Fault;

/// Characters that PHP can only read or only write, so that no text would fit.
const ONE_WAY: &str = "BcILNortwWZXx#?*!|+";

#[derive(Clone, Debug)]
pub(crate) struct DateFormat {
    pub(crate) source: String,
    /// Has one group for each of the `fields`.
    shape: Regex,
    fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug)]
enum Field {
    Year,
    ShortYear,
    Month,
    MonthName { short: bool },
    Day,
    DaySuffix,
    DayOfYear,
    Weekday { short: bool },
    Hour,
    Hour12,
    Half,
    Minute,
    Second,
    Fraction { nanoseconds: u32 },
    Timestamp,
    Zone,
}

fn field(letter: char) -> Option<(Field, &'static str)> {
    const PADDED: &str = "[0-9]{2}";
    const BARE: &str = "[1-9]?[0-9]";
    Some(match letter {
        'Y' => (Field::Year, "[0-9]{4}"),
        'y' => (Field::ShortYear, PADDED),
        'm' => (Field::Month, PADDED),
        'n' => (Field::Month, BARE),
        'M' => (Field::MonthName { short: true }, "[A-Z][a-z]{2}"),
        'F' => (Field::MonthName { short: false }, "[A-Z][a-z]{2,8}"),
        'd' => (Field::Day, PADDED),
        'j' => (Field::Day, BARE),
        'S' => (Field::DaySuffix, "st|nd|rd|th"),
        'z' => (Field::DayOfYear, "0|[1-9][0-9]{0,2}"),
        'D' => (Field::Weekday { short: true }, "[A-Z][a-z]{2}"),
        'l' => (Field::Weekday { short: false }, "[A-Z][a-z]{2,5}day"),
        'H' => (Field::Hour, PADDED),
        'G' => (Field::Hour, BARE),
        'h' => (Field::Hour12, PADDED),
        'g' => (Field::Hour12, BARE),
        'a' => (Field::Half, "am|pm"),
        'A' => (Field::Half, "AM|PM"),
        'i' => (Field::Minute, PADDED),
        's' => (Field::Second, PADDED),
        'v' => (Field::Fraction { nanoseconds: 1_000_000 }, "[0-9]{3}"),
        'u' => (Field::Fraction { nanoseconds: 1_000 }, "[0-9]{6}"),
        'U' => (Field::Timestamp, "0|-?[1-9][0-9]{0,11}"),
        'O' => (Field::Zone, "[+-][0-9]{4}"),
        'P' => (Field::Zone, "[+-][0-9]{2}:[0-9]{2}"),
        'p' => (Field::Zone, "Z|[+-][0-9]{2}:[0-9]{2}"),
        'T' => (Field::Zone, "[A-Z]{1,4}|[+-][0-9]{2}:[0-9]{2}"),
        'e' => (Field::Zone, "[A-Z][A-Za-z/_-]*|[+-][0-9]{2}:[0-9]{2}"),
        _ => return None,
    })
}

impl DateFormat {
    pub(crate) fn parse(source: &str) -> Result<Self, Fault> {
        let (mut shape, mut fields) = (String::new(), Vec::new());
        let mut chars = source.chars();
        while let Some(c) = chars.next() {
            if let Some((field, pattern)) = field(c) {
                shape.extend(["(", pattern, ")"]);
                fields.push(field);
            } else if ONE_WAY.contains(c) {
                return Err(Fault::expected("format characters that PHP can both read and write", c));
            } else {
                let literal = if c == '\\' { chars.next().unwrap_or(c) } else { c };
                shape.push_str(&regex::escape(&literal.to_string()));
            }
        }
        let shape = Regex::new(&format!("^{shape}$")).map_err(|error| Fault::Pattern(error.to_string()))?;
        Ok(Self { source: source.to_owned(), shape, fields })
    }

    /// What the format leaves out is taken from 1970-01-01 00:00:00 UTC.
    pub(crate) fn read(&self, text: &str) -> Option<DateTime<Utc>> {
        let found = self.shape.captures(text)?;
        let parts = || self.fields.iter().zip(found.iter().skip(1).flatten().map(|part| part.as_str()));
        let mut reading = Reading::default();
        parts().try_for_each(|(field, text)| reading.add(*field, text))?;
        let local = reading.local()?;
        parts().all(|(field, text)| field.agrees(text, local)).then(|| reading.zone.instant(local))?
    }
}

#[derive(Default)]
struct Reading {
    year: Option<i32>,
    month: Option<u32>,
    day: Option<u32>,
    day_of_year: Option<u32>,
    weekday: Option<Weekday>,
    hour: u32,
    afternoon: Option<bool>,
    minute: u32,
    second: u32,
    nanosecond: u32,
    timestamp: Option<i64>,
    zone: Zone,
}

impl Reading {
    fn add(&mut self, field: Field, text: &str) -> Option<()> {
        let number = text.parse::<u32>().ok();
        match field {
            Field::Year => self.year = Some(text.parse().ok()?),
            Field::ShortYear => self.year = Some(full_year(text.parse().ok()?)),
            Field::Month => self.month = number,
            Field::MonthName { .. } => self.month = Some(text.parse::<Month>().ok()?.number_from_month()),
            Field::Day => self.day = number,
            Field::DaySuffix => {}
            Field::DayOfYear => self.day_of_year = number,
            Field::Weekday { .. } => self.weekday = Some(text.parse().ok()?),
            Field::Hour | Field::Hour12 => self.hour = number?,
            Field::Half => self.afternoon = Some(text.eq_ignore_ascii_case("pm")),
            Field::Minute => self.minute = number?,
            Field::Second => self.second = number?,
            Field::Fraction { nanoseconds } => self.nanosecond = number? * nanoseconds,
            Field::Timestamp => self.timestamp = Some(text.parse().ok()?),
            Field::Zone => self.zone = Zone::parse(text)?,
        }
        Some(())
    }

    fn local(&self) -> Option<NaiveDateTime> {
        if let Some(seconds) = self.timestamp {
            return self.zone.local(DateTime::from_timestamp(seconds, self.nanosecond)?);
        }
        let year = self.year.unwrap_or(1970);
        let day = match self.day_of_year {
            Some(days) => NaiveDate::from_yo_opt(year, days + 1)?,
            None => NaiveDate::from_ymd_opt(year, self.month.unwrap_or(1), self.day.unwrap_or(1))?,
        };
        let day = day.iter_days().find(|day| self.weekday.is_none_or(|weekday| weekday == day.weekday()))?;
        let hour = self.afternoon.map_or(self.hour, |afternoon| self.hour % 12 + 12 * u32::from(afternoon));
        day.and_hms_nano_opt(hour, self.minute, self.second, self.nanosecond)
    }
}

impl Field {
    /// Whether writing this field of `local` gives `text`, whose padding the shape has checked.
    fn agrees(self, text: &str, local: NaiveDateTime) -> bool {
        let is = |number: u32| text.parse() == Ok(number);
        let is_name = |name: &str, short: bool| Some(text) == if short { name.get(..3) } else { Some(name) };
        match self {
            Self::Year => text.parse() == Ok(local.year()),
            Self::ShortYear => text.parse() == Ok(local.year() % 100),
            Self::Month => is(local.month()),
            Self::MonthName { short } => is_name(&local.format("%B").to_string(), short),
            Self::Day => is(local.day()),
            Self::DaySuffix => text == crate::messages::ordinal_suffix(local.day() as usize),
            Self::DayOfYear => is(local.ordinal0()),
            Self::Weekday { short } => is_name(&local.format("%A").to_string(), short),
            Self::Hour => is(local.hour()),
            Self::Hour12 => is(local.hour12().1),
            Self::Minute => is(local.minute()),
            Self::Second => is(local.second()),
            Self::Half | Self::Fraction { .. } | Self::Timestamp | Self::Zone => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::DateFormat;

    #[test]
    fn a_text_must_fit_exactly() {
        for (format, text, instant, misfits) in [
            ("d/m/Y", "31/01/2021", "2021-01-31 00:00:00", &["01/31/2021", "1/01/2021", "29/02/2023"][..]),
            ("j.n.y", "4.3.69", "2069-03-04 00:00:00", &["04.3.69"]),
            ("Y-m-d\\TH:i:sP", "2021-03-04T05:06:07+02:00", "2021-03-04 03:06:07", &["2021-03-04T05:06:07Z"]),
            ("H:i:s.vp", "05:06:07.250Z", "1970-01-01 05:06:07.250", &["05:06:60.250Z", "05:06:07.25Z"]),
            ("g:i A", "12:05 AM", "1970-01-01 00:05:00", &["13:05 PM", "0:05 AM", "1:05 am"]),
            ("D jS M Y", "Tue 2nd Mar 2021", "2021-03-02 00:00:00", &["Mon 2nd Mar 2021", "Tue 2th Mar 2021"]),
            ("l F", "Friday March", "1970-03-06 00:00:00", &["Friday Mar"]),
            ("Y z e", "2021 181 Europe/Oslo", "2021-06-30 22:00:00", &["2021 365 UTC", "2021 1 Oslo"]),
            ("U", "86400", "1970-01-02 00:00:00", &["01", "1.5"]),
        ] {
            let format = DateFormat::parse(format).unwrap();
            assert_eq!(format.read(text).map(|it| it.naive_utc().to_string()).as_deref(), Some(instant), "{text}");
            for misfit in misfits {
                assert_eq!(format.read(misfit), None, "{misfit}");
            }
        }
    }
}
