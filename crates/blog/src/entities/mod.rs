//! The tables, as ordinary SeaORM entities.
#![allow(missing_docs, reason = "the derives add public items that cannot be documented")]

pub mod comment;
pub mod image;
pub mod post;
pub mod token;
pub mod user;
