//! The schema, and the Rust that it names.

use sea_orm::{ColumnTrait, Condition, DatabaseConnection};
use sealight::{
    BuildError, Call, Context, Sealight,
    include_dir::{self, Dir, include_dir},
};

use crate::{
    UpperCase,
    entities::{comment, image, post, user},
};

static SCHEMA: Dir = include_dir!("$CARGO_MANIFEST_DIR/graphql");

pub(crate) async fn build(db: DatabaseConnection) -> Result<Sealight, BuildError> {
    Sealight::builder(db)
        .schema_dir(&SCHEMA, "schema.graphql")
        .entity(user::Entity)
        .entity(post::Entity)
        .entity(comment::Entity)
        .entity(image::Entity)
        .scope(post::Entity, "published", |_| post::Column::Published.eq(true))
        .row_rule(post::Entity, published_or_own)
        .policy(post::Entity, "update", |call, post| call.user_id() == Some(post.user_id))
        .resolver("word_count", word_count)
        .directive(UpperCase)
        .build()
        .await
}

/// As a row rule, this holds on every path to a post, so no field can forget it.
fn published_or_own(context: &Context) -> Condition {
    let own = context.user_id::<i64>().map(|id| post::Column::UserId.eq(id));
    Condition::any().add(post::Column::Published.eq(true)).add_option(own)
}

async fn word_count(call: Call) -> sealight::Result<usize> {
    let post: post::Model = call.parent()?;
    Ok(post.body.split_whitespace().count())
}
