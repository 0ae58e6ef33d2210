//! Entities, and the column types of each database.
