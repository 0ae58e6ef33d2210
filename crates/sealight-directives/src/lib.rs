//! Sealight's built-in directives.
