//! PHP's two ways of reading a date: freely, as `strtotime` does, and by a format.

mod format;
mod free_text;
mod moment;
mod zone;

pub(crate) use format::DateFormat;
pub(crate) use moment::Moment;
