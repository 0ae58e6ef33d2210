//! Some columns of the fixture's posts.
#![allow(unreachable_pub, reason = "the derives need public types")]

use sea_orm::entity::prelude::*;

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "posts")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i64,
    pub user_id: Option<i64>,
    pub title: String,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

pub fn by(user: i64, id: i64) -> Model {
    Model { id, user_id: Some(user), title: format!("Post {id}") }
}

pub fn is_own(context: &sealight::Context) -> Expr {
    Column::UserId.eq(context.user_id::<i64>().unwrap_or(0))
}
