//! Serve GraphQL from SQL: a Lighthouse-style directive schema over SeaORM entities.
