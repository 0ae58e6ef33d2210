//! An example application: a blog served by Sealight.

pub mod entities;
