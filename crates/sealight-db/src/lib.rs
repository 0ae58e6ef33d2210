//! Sealight's model catalog and SQL.
