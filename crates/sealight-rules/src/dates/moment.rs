//! A point in time that may depend on the present.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta, Utc, Weekday};

use super::zone::Zone;

/// What a text said. The present supplies the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moment {
    pub(super) day: Option<NaiveDate>,
    pub(super) month: Option<u32>,
    pub(super) time: Option<NaiveTime>,
    pub(super) zone: Option<Zone>,
    /// Whether an unstated time is midnight, as for `today`, or the present one, as for `+1 day`.
    pub(super) at_midnight: bool,
    pub(super) months: i64,
    pub(super) days: i64,
    pub(super) seconds: i64,
    pub(super) weekday: Option<(Weekday, Direction)>,
    pub(super) edge: Option<MonthEdge>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Direction {
    Last,
    This,
    Next,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum MonthEdge {
    FirstDay,
    LastDay,
}

impl Moment {
    /// Whether the text named a day of the calendar, which `tomorrow` does not.
    pub(crate) fn has_day(&self) -> bool {
        self.day.is_some()
    }

    /// `None` if the moment is beyond the calendar.
    pub(crate) fn resolve(&self, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
        let zone = self.zone.unwrap_or_default();
        let now = zone.local(now)?;
        let midnight = (self.at_midnight || self.has_day()).then_some(NaiveTime::MIN);
        let time = self.time.or(midnight).unwrap_or(now.time());
        let day = self.shifted(self.day.unwrap_or(now.date()))?;
        zone.instant(day.and_time(time))?.checked_add_signed(TimeDelta::try_seconds(self.seconds)?)
    }

    fn shifted(&self, start: NaiveDate) -> Option<NaiveDate> {
        let month = i64::from(start.year()) * 12 + i64::from(self.month.unwrap_or(start.month())) - 1 + self.months;
        // As in PHP, a day that the month lacks runs over: a month after 31 January is in March.
        let day = match self.edge {
            Some(MonthEdge::FirstDay) => first_of(month)?,
            Some(MonthEdge::LastDay) => first_of(month + 1)?.pred_opt()?,
            None => add_days(first_of(month)?, i64::from(start.day0()) + self.days)?,
        };
        let Some((weekday, direction)) = self.weekday else { return Some(day) };
        let ahead = i64::from(weekday.days_since(day.weekday()));
        let distance = match direction {
            Direction::Last => ahead - 7,
            Direction::Next if ahead == 0 => 7,
            Direction::This | Direction::Next => ahead,
        };
        add_days(day, distance)
    }
}

/// The first day of a month, counted from January of the year 0.
fn first_of(month: i64) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(month.div_euclid(12).try_into().ok()?, u32::try_from(month.rem_euclid(12)).ok()? + 1, 1)
}

fn add_days(day: NaiveDate, days: i64) -> Option<NaiveDate> {
    day.checked_add_signed(TimeDelta::try_days(days)?)
}
