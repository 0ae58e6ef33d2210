//! The `sealight` binary.
