//! How types and fields find their tables, views and columns.

use serde_json::json;

use super::{assert_reports, configured, database};

#[tokio::test]
async fn a_type_finds_its_table_in_the_plural_the_singular_or_as_it_is_spelt() {
    let scratch = database(
        r#"create table sales_people (id serial, first_name text); create table tide_table (id serial);
           create table "HarbourLog" (id serial, "entryText" text);
           insert into sales_people values (1, 'Ada'); insert into tide_table values (2);
           insert into "HarbourLog" values (3, 'Fog')"#,
    )
    .await;
    let sdl = "type Query { a: SalesPerson @first  b: TideTable @first  c: HarbourLog @first }
        type SalesPerson { firstName: String }  type TideTable { id: Int }  type HarbourLog { entryText: String }";
    let api = scratch.schema(sdl).test().await;
    api.query("{ a { firstName } b { id } c { entryText } }")
        .await
        .assert_data(json!({ "a": { "firstName": "Ada" }, "b": { "id": 2 }, "c": { "entryText": "Fog" } }));
}

#[tokio::test]
async fn keywords_spaces_and_marks_in_names_are_quoted() {
    let scratch = database(r#"create table "order by?" ("select" serial, "it's $1 ?" text, "größe" integer)"#).await;
    let quotes = scratch.pick([r#""a""b`c""#, r#""a""b`c""#, r#"`a"b``c`"#]);
    scratch
        .run(&format!(
            "alter table {} add column {quotes} text",
            scratch.pick(["\"order by?\"", "\"order by?\"", "`order by?`"])
        ))
        .await;
    let sdl = r#"
        type Query { orders(text: String @eq(key: "it's $1 ?")): [Order!]! @all @orderBy(column: "größe") }
        type Mutation {
          save(id: ID, text: String @rename(attribute: "it's $1 ?"), mark: String @rename(attribute: "a\"b`c")): Order @upsert
        }
        type Order { select: ID! text: String @rename(attribute: "it's $1 ?") mark: String @rename(attribute: "a\"b`c") }"#;
    let api = configured(&scratch, "models.Order.table = 'order by?'", sdl).test().await;
    api.query(r#"mutation { a: save(text: "x") { select } b: save(id: 1, mark: "y") { select } }"#).await.assert_ok();
    api.query(r#"{ orders(text: "x") { select text mark } }"#)
        .await
        .assert_data(json!({ "orders": [{ "select": "1", "text": "x", "mark": "y" }] }));
}

#[tokio::test]
async fn a_view_is_filtered_by_its_computed_columns_and_takes_its_key_from_the_settings() {
    let scratch = database(
        "create table catches (id serial, boat varchar(9), weight integer);
         insert into catches values (1, 'b', 4), (2, 'a', 9), (3, 'b', 6);
         create view totals as select boat, sum(weight) as weight, count(*) as hauls from catches group by boat",
    )
    .await;
    let sdl = r#"
        type Query { totals(weight: Int @where(operator: ">"), hauls: [ID!] @in, boat: ID @whereKey): [Total!]! @all }
        type Total { weight: Int catches: [Catch!]! @hasMany(foreignKey: "boat") }
        type Catch { id: Int }"#;
    assert_reports(&scratch.schema(sdl).faults().await, &["table `totals` has no primary key", "`[models.Total]`"]);

    let api = configured(&scratch, "models.Total.key = ['boat']", sdl).test().await;
    api.query(r#"{ a: totals(weight: 9) { weight } b: totals(hauls: [1, 2]) { weight } c: totals(boat: "b") { catches { id } } }"#)
        .await
        .assert_data(json!({
            "a": [{ "weight": 10 }],
            "b": [{ "weight": 9 }, { "weight": 10 }],
            "c": [{ "catches": [{ "id": 1 }, { "id": 3 }] }],
        }));
}

#[tokio::test]
async fn a_broken_view_and_a_foreign_key_in_other_letters_do_not_trouble_sqlite() {
    let api = sealight::testing::in_memory(
        "create view broken as select nothing_here from gone;
         create table ports (id integer primary key, code text unique);
         create table ships (id integer primary key, home text references PORTS (CODE));
         insert into ports values (1, 'BGO'); insert into ships values (1, 'BGO')",
    )
    .await
    .schema("type Query { ship: Ship @first } type Ship { port: Port @belongsTo } type Port { id: Int }");
    api.test().await.query("{ ship { port { id } } }").await.assert_data(json!({ "ship": { "port": { "id": 1 } } }));
}

#[tokio::test]
async fn a_generated_column_is_read_but_never_written() {
    let scratch = database(
        "create table nets (id serial, width integer, area integer generated always as (width * width) stored)",
    )
    .await;
    let sdl = "type Query { nets: [Net!]! @all } type Net { area: Int } type Mutation { add(width: Int): Net @create }";
    let api = scratch.schema(sdl).test().await;
    api.query("mutation { add(width: 3) { area } }").await.assert_data(json!({ "add": { "area": 9 } }));
    let report = scratch.schema(&sdl.replace("width", "area")).faults().await;
    assert_reports(&report, &["the database computes `nets.area`"]);
}
