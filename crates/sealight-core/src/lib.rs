//! Sealight's directive hooks, schema building, planning and execution.
