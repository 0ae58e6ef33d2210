//! Offsets and named time zones.

use chrono::{DateTime, FixedOffset, NaiveDateTime, Offset, TimeDelta, TimeZone, Utc};
use chrono_tz::{TZ_VARIANTS, Tz};

/// Abbreviations that mail and HTTP dates use, in hours east of Greenwich.
const ABBREVIATIONS: [(&str, i32); 17] = [
    ("Z", 0),
    ("UTC", 0),
    ("GMT", 0),
    ("BST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("EST", -5),
    ("EDT", -4),
    ("CST", -6),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
];

#[derive(Clone, Copy, Debug)]
pub(super) enum Zone {
    Offset(FixedOffset),
    Named(Tz),
}

impl Default for Zone {
    fn default() -> Self {
        Self::Offset(Utc.fix())
    }
}

impl Zone {
    /// Reads `+02:00`, `+0200`, `+02`, an abbreviation or a name, in any case.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let seconds = if let Some(digits) = text.strip_prefix(['+', '-']) {
            let (hours, minutes) = digits.split_once(':').or_else(|| digits.split_at_checked(2))?;
            let minutes = if minutes.is_empty() { 0 } else { minutes.parse::<u8>().ok().filter(|it| *it < 60)? };
            let seconds = i32::from(hours.parse::<u8>().ok()?) * 3600 + i32::from(minutes) * 60;
            if text.starts_with('-') { -seconds } else { seconds }
        } else if let Some((_, hours)) = ABBREVIATIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            hours * 3600
        } else {
            let named = TZ_VARIANTS.iter().find(|zone| text.contains('/') && zone.name().eq_ignore_ascii_case(text));
            return named.copied().map(Self::Named);
        };
        FixedOffset::east_opt(seconds).map(Self::Offset)
    }

    pub(super) fn local(self, instant: DateTime<Utc>) -> Option<NaiveDateTime> {
        instant.naive_utc().checked_add_offset(match self {
            Self::Offset(offset) => offset,
            Self::Named(zone) => zone.offset_from_utc_datetime(&instant.naive_utc()).fix(),
        })
    }

    /// A time that the clocks skip is read with the offset of the day before, and a repeated one as its first.
    pub(super) fn instant(self, local: NaiveDateTime) -> Option<DateTime<Utc>> {
        let offset = match self {
            Self::Offset(offset) => offset,
            Self::Named(zone) => {
                let offset_at = |local| zone.offset_from_local_datetime(&local).earliest();
                offset_at(local).or_else(|| offset_at(local.checked_sub_signed(TimeDelta::days(1))?))?.fix()
            }
        };
        local.checked_sub_offset(offset).map(|utc| utc.and_utc())
    }
}
