//! What the tests share.

mod fixture;
mod scratch;

pub(crate) use self::scratch::Scratch;
