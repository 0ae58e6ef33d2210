//! An article, which is a draft until it is published.

use sea_orm::entity::prelude::*;

use super::{image, user};

#[derive(Clone, Debug, PartialEq, Eq, DeriveEntityModel)]
#[sea_orm(table_name = "posts")]
pub struct Model {
    #[sea_orm(primary_key)]
    pub id: i64,
    pub user_id: i64,
    pub title: String,
    #[sea_orm(column_type = "Text")]
    pub body: String,
    pub published: bool,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {
    #[sea_orm(belongs_to = "user::Entity", from = "Column::UserId", to = "user::Column::Id")]
    Author,
    #[sea_orm(has_many = "super::comment::Entity")]
    Comments,
}

impl Related<user::Entity> for Entity {
    fn to() -> RelationDef {
        Relation::Author.def()
    }
}

#[async_trait::async_trait]
impl ActiveModelBehavior for ActiveModel {
    /// A polymorphic relation has no foreign key, so the database cannot delete a post's images by itself.
    async fn after_delete<C: ConnectionTrait>(self, db: &C) -> Result<Self, DbErr> {
        image::Entity::delete_many()
            .filter(image::Column::ImageableType.eq("Post"))
            .filter(image::Column::ImageableId.eq(*self.id.as_ref()))
            .exec(db)
            .await?;
        Ok(self)
    }
}
