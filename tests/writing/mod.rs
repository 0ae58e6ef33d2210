//! Writes, nested operations and validation.
