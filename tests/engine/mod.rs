//! Building and running a schema: faults, hooks, statements and limits.

mod statements;
