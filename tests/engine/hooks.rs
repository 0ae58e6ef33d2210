//! An application's directives that change the schema, resolve fields, or add to queries and writes.

use sealight::{
    Call, Data, Filter, Input, Result, Row, Value,
    directive::{
        Directive, Fault, FieldBinder, NestedWrite, QueryBinder, QueryPlan, Resolver, Rewriter, SchemaBinder, Source,
        TypeBinder, WriteBinder,
    },
    sdl::parse_field,
    sql::{Changes, Column, Comparison, Direction, Model, Order, Query},
    testing::{Mock, without_database},
};
use serde_json::json;

use super::library::Library;

/// Gives a type a root field that lists it.
struct Listed;

impl Directive for Listed {
    fn definition(&self) -> &str {
        "directive @listed on OBJECT"
    }

    fn rewrite(&self, site: &mut Rewriter) -> Result<(), Fault> {
        let field = parse_field(&format!("every{0}: [{0}!]! @paginate", site.type_name()), site.span())?;
        site.document().types["Query"].fields.push(field);
        Ok(())
    }
}

#[tokio::test]
async fn what_a_rewrite_generates_is_rewritten_in_turn() {
    let library = Library::new().await;
    let api = library.schema("type Query extend type Book @listed").directive(Listed).test().await;
    api.query("{ everyBook(first: 1) { data { title } paginatorInfo { total } } }")
        .await
        .assert_data(json!({ "everyBook": { "data": [{ "title": "Lenses" }], "paginatorInfo": { "total": 3 } } }));
}

struct Again;

impl Directive for Again {
    fn definition(&self) -> &str {
        "directive @again on OBJECT"
    }

    fn rewrite(&self, site: &mut Rewriter) -> Result<(), Fault> {
        site.add_types(&format!("type {}s @again {{ a: Int }}", site.type_name()))
    }
}

#[tokio::test]
async fn a_rewrite_that_never_ends_is_a_fault() {
    let report = without_database().schema("type Query @again { a: Query }").directive(Again).faults().await;
    assert!(report.contains("`@again` never stops rewriting") && report.ends_with("1 fault"), "{report}");
}

struct Table;

impl Directive for Table {
    fn definition(&self) -> &str {
        "directive @table(name: String!) on OBJECT"
    }

    fn bind_type(&self, ty: &mut TypeBinder) -> Result<(), Fault> {
        #[derive(serde::Deserialize)]
        struct Args {
            name: String,
        }
        ty.set_model(ty.catalog().table(&ty.args::<Args>()?.name)?);
        Ok(())
    }
}

#[tokio::test]
async fn a_directive_gives_a_type_its_model() {
    let library = Library::new().await;
    let sdl = r#"type Query { writer: Writer @first } type Writer @table(name: "authors") { name: String }"#;
    let api = library.schema(sdl).directive(Table).test().await;
    api.query("{ writer { name } }").await.assert_data(json!({ "writer": { "name": "Ada" } }));

    let report = library.schema(&sdl.replace("authors", "autors")).directive(Table).faults().await;
    assert!(report.contains("schema.graphql:1:51") && report.ends_with("1 fault"), "{report}");
}

struct OwnBooks;

impl Directive for OwnBooks {
    fn definition(&self) -> &str {
        "directive @ownBooks on SCHEMA"
    }

    fn bind_schema(&self, schema: &mut SchemaBinder) -> Result<(), Fault> {
        let books = schema.catalog().model("Book")?;
        let author = books.column("author_id")?.clone();
        schema.add_row_rule(books, None, move |context| Filter::eq(&author, context.user_id::<i64>()));
        Ok(())
    }
}

#[tokio::test]
async fn a_row_rule_holds_wherever_its_model_is_read() {
    let library = Library::new().await;
    let sdl = r#"type Query { authors: [Author!]! @all count: Int @count(model: "Book") }"#;
    let api = library.schema(sdl).directive(OwnBooks).test().await;
    let query = "{ count authors { books { title } } }";
    (api.query(query).acting_as(2).await)
        .assert_data(json!({ "count": 1, "authors": [{ "books": [] }, { "books": [{ "title": "Tides" }] }] }));
    api.query(query).await.assert_data(json!({ "count": 0, "authors": [{ "books": [] }, { "books": [] }] }));
}

struct Latest;

struct LatestRow(Model, QueryPlan);

impl Directive for Latest {
    fn definition(&self) -> &str {
        "directive @latest on FIELD_DEFINITION"
    }

    fn resolve_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        let model = field.model_of(field.definition().ty.name())?;
        field.resolve(Source::rows(model), LatestRow(model.clone(), field.query(model)))
    }
}

impl Resolver for LatestRow {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let mut query = Query::new(&self.0);
        self.1.apply(call, &mut query).await?;
        query.order_by(Order::column(&self.0.key()[0]).direction(Direction::Descending));
        call.select(&mut query);
        Ok(call.for_all(call.db().first(query).await?))
    }
}

struct AtLeast;

impl Directive for AtLeast {
    fn definition(&self) -> &str {
        "directive @atLeast on ARGUMENT_DEFINITION"
    }

    fn bind_query(&self, query: &mut QueryBinder) -> Result<(), Fault> {
        let column = query.model().column(&query.argument().unwrap().name)?.clone();
        query.refine(move |_, value, query| {
            query.filter(Filter::compare(&column, Comparison::Ge, value.to_value()));
            Ok(())
        });
        Ok(())
    }
}

#[tokio::test]
async fn custom_and_built_in_resolvers_and_filters_combine() {
    let library = Library::new().await;
    let sdl = "type Query { latest(authorId: ID @eq, pageCount: Int @atLeast): Book @latest
                            books(pageCount: Int @atLeast): [Book!]! @all }";
    let api = library.schema(sdl).directive(Latest).directive(AtLeast).test().await;
    let query = "{ a: latest { id } b: latest(authorId: 1) { id } c: latest(pageCount: 200) { author { name } }
                   books(pageCount: 120) { id } }";
    api.query(query).await.assert_data(json!({
        "a": { "id": "3" }, "b": { "id": "2" }, "c": { "author": { "name": "Ada" } },
        "books": [{ "id": "1" }, { "id": "3" }],
    }));
}

/// Resolves `titleLength` from the column `title`.
struct Lengths;

struct LengthOf(Column);

impl Directive for Lengths {
    fn definition(&self) -> &str {
        "directive @lengths on SCHEMA"
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        let Some(name) = field.definition().name.strip_suffix("Length") else { return Ok(()) };
        let column = field.parent_model()?.column(name)?;
        field.reads([column]);
        field.resolve(Source::values(), LengthOf(column.clone()))
    }
}

impl Resolver for LengthOf {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let length = |row: &Row| Value::from(row.get(&self.0).and_then(Value::as_str).map(str::len)).into();
        Ok(call.rows()?.into_iter().map(length).collect())
    }
}

#[tokio::test]
async fn a_convention_resolves_only_fields_without_a_resolver() {
    let library = Library::new().await;
    let sdl = "type Query { book: Book @first } extend type Book { titleLength: Int idLength: Int @mock }";
    let api = library.schema(sdl).directive(Lengths).mock(Mock::value(99)).test().await;
    api.query("{ book { idLength } }").await.assert_data(json!({ "book": { "idLength": 99 } }));
    let response = api.query("{ book { titleLength } }").await;
    response.assert_data(json!({ "book": { "titleLength": 6 } }));
    assert!(!response.statements()[0].contains("page_count"));
}

/// Signs an author's name with the value, and then gives the author a book of that title.
struct Debut;

impl Directive for Debut {
    fn definition(&self) -> &str {
        "directive @debut on ARGUMENT_DEFINITION"
    }

    fn bind_write(&self, write: &mut WriteBinder) -> Result<(), Fault> {
        write.nest(DebutOf(write.model().column("name")?.clone()));
        Ok(())
    }
}

struct DebutOf(Column);

impl NestedWrite for DebutOf {
    async fn before(&self, _: &Call, value: &Input, _: Option<&Row>, changes: &mut Changes) -> Result<()> {
        changes.set(&self.0, &format!("Author of {}", value.to_value()).into())?;
        Ok(())
    }

    async fn after(&self, call: &Call, value: &Input, author: &Row) -> Result<()> {
        let (books, id) = (call.catalog().model("Book")?, author.value("id").unwrap().clone());
        let mut changes = Changes::default();
        changes.set_all(books.columns(), &[9.into(), id, value.to_value(), 1.into()])?;
        call.db().insert(books, changes).await?;
        Ok(())
    }
}

#[tokio::test]
async fn a_nested_write_shares_the_transaction_of_its_row() {
    let library = Library::new().await;
    let sdl = r#"type Query { count: Int @count(model: "Author") }
                 type Mutation { add(id: ID!, debut: String @debut): Author @create }"#;
    let api = library.schema(sdl).directive(Debut).test().await;
    (api.query(r#"mutation { add(id: 3, debut: "Fog") { name books { title } } }"#).await)
        .assert_data(json!({ "add": { "name": "Author of Fog", "books": [{ "title": "Fog" }] } }));

    api.query(r#"mutation { add(id: 4, debut: "Mist") { id } }"#).await.assert_error_code("UNIQUE_VIOLATION");
    api.query("{ count }").await.assert_data(json!({ "count": 3 }));
}
