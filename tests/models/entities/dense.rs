//! Entities in the `#[sea_orm::model]` form, whose relations are fields.

use serde_json::json;

use super::create_table;
use crate::support::Scratch;

mod author {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "author")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        pub taught_by: Option<i32>,
        #[sea_orm(self_ref, relation_enum = "Teacher", relation_reverse = "Pupils", from = "taught_by", to = "id")]
        pub teacher: BelongsTo<Option<Entity>>,
        #[sea_orm(self_ref, relation_enum = "Pupils", relation_reverse = "Teacher")]
        pub pupils: HasMany<Entity>,
        #[sea_orm(has_many, via = "credit")]
        pub books: HasMany<super::book::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

mod book {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "book")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i32,
        #[sea_orm(has_many, via = "credit")]
        pub authors: HasMany<super::author::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

mod credit {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "credit")]
    pub struct Model {
        #[sea_orm(primary_key, auto_increment = false)]
        pub who: i32,
        #[sea_orm(primary_key, auto_increment = false)]
        pub what: i32,
        #[sea_orm(belongs_to, from = "who", to = "id")]
        pub author: BelongsTo<super::author::Entity>,
        #[sea_orm(belongs_to, from = "what", to = "id")]
        pub book: BelongsTo<super::book::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

#[tokio::test]
async fn relations_that_are_fields_of_the_model_are_read_and_written() {
    let scratch = Scratch::new().await;
    create_table(&scratch, author::Entity).await;
    create_table(&scratch, book::Entity).await;
    create_table(&scratch, credit::Entity).await;
    let sdl = "
        type Query { book: Book @first }
        type Mutation { add(pupils: Pupils, books: Books): Author @create }
        input Pupils { create: [Blank!] }  input Books { create: [Blank!] }  input Blank { id: ID }
        type Author { id: Int teacher: Author @belongsTo pupils: [Author!]! @hasMany books: [Book!]! @belongsToMany }
        type Book { authors: [Author!]! @belongsToMany }";
    let api = scratch.schema(sdl).entity(author::Entity).entity(book::Entity).entity(credit::Entity).test().await;
    api.query("mutation { add(pupils: { create: [{}] }, books: { create: [{}] }) { id } }").await.assert_ok();
    api.query("{ book { authors { id pupils { id teacher { id } } } } }")
        .await
        .assert_data(json!({ "book": { "authors": [{ "id": 1, "pupils": [{ "id": 2, "teacher": { "id": 1 } }] }] } }));
}
