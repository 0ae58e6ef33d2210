//! What an application's resolvers can return, and what they know of their parents.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect};
use sealight::{Data, Error, Json, Row, testing::without_database};
use serde_json::json;

use super::{
    failures,
    library::{Library, author, book},
};

#[tokio::test]
async fn a_resolver_returns_scalars() {
    let sdl = "scalar Date scalar DateTimeUtc
        type Query { text: String big: ID none: Int grid: [[Int]] day: Date at: DateTimeUtc nan: Float wide: Int }";
    let api = without_database()
        .schema(sdl)
        .resolver("Query.text", |_| async { Ok("a \"b\"") })
        .resolver("Query.big", |_| async { Ok(u64::MAX) })
        .resolver("Query.none", |_| async { Ok(None::<i32>) })
        .resolver("Query.grid", |_| async { Ok(vec![vec![Some(1), None], vec![]]) })
        .resolver("Query.day", |_| async { Ok("2024-02-29".parse::<chrono::NaiveDate>()?) })
        .resolver("Query.at", |_| async { Ok(chrono::DateTime::parse_from_rfc3339("2024-01-01T01:00:00+02:00")?) })
        .resolver("Query.nan", |_| async { Ok(f64::NAN) })
        .resolver("Query.wide", |_| async { Ok(1_i64 << 31) })
        .test()
        .await;
    api.query("{ text big none grid day at }").await.assert_data(json!({
        "text": "a \"b\"", "big": "18446744073709551615", "none": null, "grid": [[1, null], []],
        "day": "2024-02-29", "at": "2023-12-31T23:00:00.000000Z",
    }));
    assert_eq!(failures(&api.query("{ nan wide }").await), json!([[["nan"], "BAD_RESULT"], [["wide"], "BAD_RESULT"]]));
}

#[tokio::test]
async fn a_resolver_returns_serde_values_whose_fields_have_resolvers_too() {
    #[derive(serde::Serialize, serde::Deserialize)]
    struct Tide {
        high_water: f64,
        next: Option<Box<Tide>>,
    }
    let api = without_database()
        .schema("type Query { tides: [Tide!]! } type Tide { highWater: Float! next: Tide inCentimetres: Int }")
        .resolver("Query.tides", |_| async {
            Ok(Json([Tide { high_water: 1.5, next: Some(Tide { high_water: 2.25, next: None }.into()) }]))
        })
        .resolver("Tide.inCentimetres", |call| async move { Ok(call.parent_json::<Tide>()?.high_water * 100.0) })
        .test()
        .await;
    (api.query("{ tides { highWater next { inCentimetres next { highWater } } } }").await)
        .assert_data(json!({ "tides": [{ "highWater": 1.5, "next": { "inCentimetres": 225, "next": null } }] }));
}

#[tokio::test]
async fn a_resolver_returns_models_whose_relations_are_batched() {
    let library = Library::new().await;
    let api = library
        .schema(r#"type Query { books: [Book!]! @field(resolver: "App\\Books@all") nobody: Author }"#)
        .resolver("Books@all", |call| async move { Ok(book::Entity::find().order_by_id_desc().all(call.db()).await?) })
        .resolver("Query.nobody", |call| async move { Ok(author::Entity::find_by_id(9).one(call.db()).await?) })
        .test()
        .await;
    let book = |pages, name| json!({ "pageCount": pages, "author": { "name": name } });
    (api.query("{ books { pageCount author { name } } nobody { id } }").await)
        .assert_data(json!({ "books": [book(120, "Bram"), book(80, "Ada"), book(300, "Ada")], "nobody": null }))
        .assert_statements(3);
}

#[tokio::test]
async fn a_select_gets_the_filters_and_columns_of_its_field() {
    let library = Library::new().await;
    let api = library
        .schema(
            r#"type Query { thin(authorId: ID @eq): [Book!]! @field(resolver: "thin")
                                thinnest: Book @field(resolver: "thin") two: [Book!]! }"#,
        )
        .resolver("thin", |_| async {
            Ok(book::Entity::find().filter(book::Column::PageCount.lt(200)).order_by_asc(book::Column::PageCount))
        })
        .resolver("Query.two", |_| async { Ok(book::Entity::find().order_by_desc(book::Column::Title).limit(2)) })
        .test()
        .await;
    let response = api.query("{ thin { id } own: thin(authorId: 2) { id } thinnest { id } }").await;
    response.assert_data(
        json!({ "thin": [{ "id": "2" }, { "id": "3" }], "own": [{ "id": "3" }], "thinnest": { "id": "2" } }),
    );
    assert!(response.statements().iter().all(|sql| !sql.contains("title")), "{:?}", response.statements());
    api.query("{ two { id } }").await.assert_data(json!({ "two": [{ "id": "3" }, { "id": "2" }] }));
}

#[tokio::test]
async fn rows_for_a_scalar_field_fail_the_build() {
    let library = Library::new().await;
    let builder =
        library.schema("type Query { a: String }").resolver("Query.a", |_| async { Ok(book::Entity::find()) });
    assert!(builder.faults().await.contains("the resolver `Query.a` gives rows of `Book`, which cannot be a `String`"));
}

#[tokio::test]
async fn a_resolver_takes_one_parent_or_all() {
    let library = Library::new().await;
    let api = library
        .schema("type Query { books: [Book!]! @all } extend type Book { sheets: Int rank: Int short: Int }")
        .resolver("Book.sheets", |call| async move {
            let book: book::Model = call.parent()?;
            if book.id == 2 { Err(Error::new("Unbound.").with_code("UNBOUND")) } else { Ok(book.page_count / 2) }
        })
        .batch_resolver("Book.rank", |call| async move { Ok(Vec::from_iter((1..=call.parents().len()).rev())) })
        .batch_resolver("Book.short", |_| async { Ok(vec![1]) })
        .test()
        .await;
    let response = api.query("{ books { sheets rank } }").await;
    response.assert_data_includes(json!({
        "books": [{ "sheets": 150, "rank": 3 }, { "sheets": null, "rank": 2 }, { "sheets": 60, "rank": 1 }],
    }));
    assert_eq!(failures(&response), json!([[["books", 1, "sheets"], "UNBOUND"]]));

    let response = api.query("{ books { short } }").await;
    assert_eq!(response.errors()[2]["extensions"]["debugMessage"], "`short` gave 1 values for 3 parents");
}

#[tokio::test]
async fn a_resolver_reads_the_whole_row_or_the_columns_that_it_names() {
    let library = Library::new().await;
    let columns = |call: sealight::Call| async move { Ok(Json(call.rows()?[0].to_json())) };
    let builder = library
        .schema("scalar Mixed type Query { book: Book @first } extend type Book { all: Mixed some: Mixed }")
        .resolver("Book.all", columns)
        .resolver("Book.some", columns);
    let api = builder.clone().resolver_reads("Book.some", ["pageCount"]).test().await;
    api.query("{ book { some } }").await.assert_data(json!({ "book": { "some": { "page_count": 300 } } }));
    (api.query("{ book { all } }").await)
        .assert_data(json!({ "book": { "all": { "id": 1, "author_id": 1, "title": "Lenses", "page_count": 300 } } }));

    assert!(builder.resolver_reads("Book.some", ["titel"]).faults().await.contains("did you mean `title`?"));
}

#[tokio::test]
async fn a_relation_is_read_once_for_all_the_resolvers_that_ask() {
    let library = Library::new().await;
    let shelf = |call: sealight::Call| async move {
        Ok(call.related::<book::Model>("author.books").await?.iter().map(|book| book.page_count).sum::<i32>())
    };
    let builder = library.schema("type Query { books: [Book!]! @all } extend type Book { shelf: Int }");
    let builder = builder.resolver("Book.shelf", shelf);
    (builder.clone().test().await.query("{ books { shelf } }").await)
        .assert_data(json!({ "books": [{ "shelf": 380 }, { "shelf": 380 }, { "shelf": 120 }] }))
        .assert_statements(3);

    let response = builder.resolver_reads("Book.shelf", ["title"]).test().await.query("{ books { shelf } }").await;
    let message = &response.errors()[0]["extensions"]["debugMessage"];
    assert_eq!(message, "`author` needs the column `author_id`, which `shelf` does not read");
}

#[tokio::test]
async fn the_members_of_a_union_are_chosen_by_model_or_by_code() {
    let library = Library::new().await;
    let sdl = r#"type Query { hits: [Hit!]! shelf: [Item!]! @all(model: "Book") }
                 union Hit = Author | Book
                 union Item @union(resolveType: "ByLength") = Book | Booklet
                 type Booklet @model(class: "Book") { title: String }"#;
    let api = library
        .schema(sdl)
        .resolver("Query.hits", |call| async move {
            let author = author::Entity::find_by_id(1).one(call.db()).await?.unwrap();
            let book = book::Entity::find_by_id(1).one(call.db()).await?.unwrap();
            Ok(vec![Row::from_entity(call.catalog(), &book)?, Row::from_entity(call.catalog(), &author)?])
        })
        .type_resolver("ByLength", |_, object: &Data| {
            let book: book::Model = object.as_row().unwrap().to_entity()?;
            Ok(if book.page_count < 100 { "Booklet" } else { "Book" })
        })
        .test()
        .await;
    let query = "{ hits { ... on Book { title } ... on Author { name } } shelf { ... on Booklet { title } } }";
    api.query(query).await.assert_data(json!({
        "hits": [{ "title": "Lenses" }, { "name": "Ada" }], "shelf": [{}, { "title": "Prisms" }, {}],
    }));
}

#[tokio::test]
async fn a_resolver_knows_which_fields_are_selected_below_it() {
    let api = without_database()
        .schema(r#"type Query { a: A } type A { asked: Boolean sum: Int @rename(attribute: "total") }"#)
        .resolver("Query.a", |call| async move { Ok(json!({ "asked": call.selects(&["sum"]) })) })
        .test()
        .await;
    (api.query("{ a { asked } b: a { asked ... { other: sum } } }").await)
        .assert_data(json!({ "a": { "asked": false }, "b": { "asked": true, "other": null } }));
}
