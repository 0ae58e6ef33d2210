//! Placeholder rows, so that there is something to query. Their tokens are public: leave this out of a real application.

use sea_orm::{
    ActiveModelTrait, ActiveValue::Set, DatabaseConnection, DatabaseTransaction, DbErr, EntityTrait, TransactionTrait,
};

use crate::entities::{comment, image, post, token, user};

/// A placeholder user.
#[derive(Clone, Copy, Debug)]
pub struct SampleUser {
    /// A first name.
    pub name: &'static str,
    /// The bearer token that signs the user in.
    pub token: &'static str,
}

/// The placeholder users.
pub const USERS: [SampleUser; 2] =
    [SampleUser { name: "Alice", token: "sample-alice" }, SampleUser { name: "Bob", token: "sample-bob" }];

pub(crate) async fn insert_if_empty(db: &DatabaseConnection) -> Result<(), DbErr> {
    if user::Entity::find().one(db).await?.is_some() {
        return Ok(());
    }
    let db = db.begin().await?;
    let alice = add_user(&db, USERS[0]).await?;
    let bob = add_user(&db, USERS[1]).await?;

    let lenses =
        add_post(&db, alice, "How a lens bends light", "Rings of glass gather it into one beam.", true).await?;
    let tides = add_post(&db, bob, "Reading a tide table", "High water comes twice a day.", true).await?;
    add_post(&db, alice, "Signals in fog", "A horn carries where light cannot.", true).await?;
    add_post(&db, alice, "Notes on buoys", "Not finished yet.", false).await?;

    for (post, author, reply) in
        [(lenses, bob, "How far does it reach?"), (lenses, alice, "To the horizon."), (tides, alice, "Very useful.")]
    {
        let (post_id, user_id, reply) = (Set(post), Set(author), Set(reply.into()));
        comment::ActiveModel { post_id, user_id, reply, ..Default::default() }.insert(&db).await?;
    }
    for (model, id, url) in [("User", alice, "/images/alice.png"), ("Post", lenses, "/images/lens.png")] {
        let (imageable_type, imageable_id, url) = (Set(model.into()), Set(id), Set(url.into()));
        image::ActiveModel { imageable_type, imageable_id, url, ..Default::default() }.insert(&db).await?;
    }
    db.commit().await
}

async fn add_user(db: &DatabaseTransaction, sample: SampleUser) -> Result<i64, DbErr> {
    let (name, email) = (Set(sample.name.into()), Set(format!("{}@example.com", sample.name.to_lowercase())));
    let user = user::ActiveModel { name, email, ..Default::default() }.insert(db).await?;
    let (user_id, secret) = (Set(user.id), Set(sample.token.into()));
    token::ActiveModel { user_id, secret, ..Default::default() }.insert(db).await?;
    Ok(user.id)
}

async fn add_post(
    db: &DatabaseTransaction,
    author: i64,
    title: &str,
    body: &str,
    published: bool,
) -> Result<i64, DbErr> {
    let (user_id, title, body, published) = (Set(author), Set(title.into()), Set(body.into()), Set(published));
    Ok(post::ActiveModel { user_id, title, body, published, ..Default::default() }.insert(db).await?.id)
}
