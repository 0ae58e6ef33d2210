//! The entities of the three tables that the workloads use. Seaography's server has this file too.
#![allow(missing_docs, unreachable_pub, reason = "SeaORM's macros need public items")]

macro_rules! related {
    ($($module:ident: $relation:ident),*) => {
        impl ActiveModelBehavior for ActiveModel {}

        $(impl Related<super::$module::Entity> for Entity {
            fn to() -> RelationDef {
                Relation::$relation.def()
            }
        })*
    };
}

pub mod users {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "users")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub country_id: Option<i64>,
        pub name: String,
        pub email: String,
        pub password: Option<String>,
        pub rank_level: i32,
        pub is_admin: bool,
        pub age: Option<i32>,
        pub settings: Option<Json>,
        pub email_verified_at: Option<DateTime>,
        pub created_at: Option<DateTime>,
        pub updated_at: Option<DateTime>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(has_many = "super::posts::Entity")]
        Posts,
        #[sea_orm(has_many = "super::comments::Entity")]
        Comments,
    }

    related!(posts: Posts, comments: Comments);
}

pub mod posts {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "posts")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub user_id: Option<i64>,
        pub category_id: Option<i64>,
        pub title: String,
        pub slug: Option<String>,
        pub body: Option<String>,
        pub status: String,
        pub views: i32,
        pub rating: Option<f64>,
        pub price: Option<Decimal>,
        pub published: bool,
        pub published_on: Option<Date>,
        pub published_at: Option<DateTime>,
        pub keywords: Option<Json>,
        pub created_at: Option<DateTime>,
        pub updated_at: Option<DateTime>,
        pub deleted_at: Option<DateTime>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(belongs_to = "super::users::Entity", from = "Column::UserId", to = "super::users::Column::Id")]
        Users,
        #[sea_orm(has_many = "super::comments::Entity")]
        Comments,
    }

    related!(users: Users, comments: Comments);
}

pub mod comments {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "comments")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub post_id: Option<i64>,
        pub user_id: Option<i64>,
        pub reply: String,
        pub votes: i32,
        pub created_at: Option<DateTime>,
        pub updated_at: Option<DateTime>,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {
        #[sea_orm(belongs_to = "super::posts::Entity", from = "Column::PostId", to = "super::posts::Column::Id")]
        Posts,
        #[sea_orm(belongs_to = "super::users::Entity", from = "Column::UserId", to = "super::users::Column::Id")]
        Users,
    }

    related!(posts: Posts, users: Users);
}
