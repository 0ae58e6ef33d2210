//! The application's code behind directives and around operations, the testing kit, and older spellings.

mod bind;
mod complexity;
mod events;
mod fields;
mod kit;
mod older;
mod operations;
