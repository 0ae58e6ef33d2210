//! A picture that belongs to a user or to a post.

use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "images")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i64,
    pub url: String,
    /// `User` or `Post`.
    pub imageable_type: String,
    pub imageable_id: i64,
}

/// SeaORM has no polymorphic relations. Sealight finds this one by the names of its two columns.
#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}
