//! What the tests share.

mod scratch;

pub(crate) use self::scratch::Scratch;
