//! Authors and their books, as entities.

use sealight::Builder;

use crate::support::Scratch;

pub(super) mod author {
    #![allow(unreachable_pub, reason = "the derives need public items")]
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "authors")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: i64,
        pub name: String,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

pub(super) mod book {
    #![allow(unreachable_pub, reason = "the derives need public items")]
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "books")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub id: i64,
        pub author_id: i64,
        pub title: String,
        pub page_count: i32,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

pub(super) struct Library(pub Scratch);

impl Library {
    pub(super) async fn new() -> Self {
        let scratch = Scratch::new().await;
        let sql = "
            create table authors (id bigint primary key, name varchar(50) not null);
            create table books (
              id bigint primary key, author_id bigint not null, title varchar(50) not null, page_count integer not null
            );
            insert into authors values (1, 'Ada'), (2, 'Bram');
            insert into books values (1, 1, 'Lenses', 300), (2, 1, 'Prisms', 80), (3, 2, 'Tides', 120);";
        scratch.run(sql).await;
        Self(scratch)
    }

    /// `sdl` with the entities, and a type for each.
    pub(super) fn schema(&self, sdl: &str) -> Builder {
        let types = "type Author { id: ID! name: String! books: [Book!]! @hasMany }
                     type Book { id: ID! title: String! pageCount: Int! author: Author! @belongsTo }";
        self.0.schema(sdl).schema(types).entity(author::Entity).entity(book::Entity)
    }
}
