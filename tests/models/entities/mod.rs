//! Models that SeaORM entities describe, in tables that SeaORM's schema builder creates.

mod dense;
mod fit;
mod fleet;
mod hooks;
mod in_rust;
mod relations;
mod types;

use sea_orm::{ConnectionTrait, EntityTrait, Schema};

use crate::support::Scratch;

async fn create_table(scratch: &Scratch, entity: impl EntityTrait) {
    let schema = Schema::new(scratch.db.get_database_backend());
    for statement in schema.create_enum_from_entity(entity) {
        scratch.db.execute(&statement).await.unwrap();
    }
    scratch.db.execute(&schema.create_table_from_entity(entity)).await.unwrap();
}
