//! Walking any paginated list, in any style and order, gives each row once and in the order of the whole list.

use fastrand::Rng;
use sealight::testing::TestApi;
use serde_json::{Value as Json, json};

use super::ids;
use crate::support::Scratch;

const ROWS: usize = 24;

/// Each column with its type on the three databases, and the values that it has besides null.
const COLUMNS: [(&str, [&str; 3], &[&str]); 12] = [
    ("owner_id", ["integer"; 3], &["1", "1", "2", "3"]),
    ("amount", ["bigint"; 3], &["-1", "0", "9007199254740993", "9007199254740992"]),
    ("label", ["varchar(9)"; 3], &["''", "'a'", "'A'", "'a '", "'é'", "'10'", "'9'", "'[1]'"]),
    ("ratio", ["double", "float8", "double"], &["0.1", "0.30000000000000004", "0.3", "2", "-1e-9", "1e300"]),
    ("weight", ["real", "float4", "float"], &["0.1", "0.7", "16777216", "1.2345678"]),
    ("price", ["decimal(22, 2)"; 3], &["0.10", "0.11", "5", "12345678901234567890.12", "12345678901234567890.13"]),
    ("flag", ["boolean"; 3], &["true", "false"]),
    ("due", ["date"; 3], &["'2020-01-01'", "'1999-12-31'"]),
    ("seen", ["datetime", "timestamptz", "datetime(6)"], &["'2020-01-01 10:00:00'", "'2020-01-01 10:00:00.000001'"]),
    ("opens", ["time", "time", "time(3)"], &["'09:00:00'", "'09:00:00.5'", "'23:59:59'"]),
    ("size", ["text", "size", "enum('small', 'large')"], &["'small'", "'large'"]),
    ("token", ["uuid"; 3], &["'0b1f6c1e-0000-4000-8000-000000000002'", "'f3c4b8a0-0000-4000-8000-000000000001'"]),
];
const STYLES: [&str; 4] = ["PAGINATOR", "SIMPLE", "CONNECTION", "KEYSET"];

async fn fill(scratch: &Scratch, random: &mut Rng, indexed: bool) {
    let columns: String = COLUMNS.iter().map(|(name, types, _)| format!(", {name} {}", scratch.pick(*types))).collect();
    let columns = columns.replace("uuid", scratch.uuid_type().await);
    let mut sql = format!(
        "{} create table items (id integer primary key {columns});
         create table owners (id integer primary key, name varchar(9));
         create table parts (id integer primary key, item_id integer, cost integer, mass float);
         create table item_owner (item_id integer not null, owner_id integer not null);
         insert into owners values (1, 'b'), (2, null), (3, 'a');",
        scratch.pick(["", "create type size as enum ('small', 'large');", ""])
    );
    for id in 1..=ROWS {
        let mut value = |values: &[&'static str]| *values.get(random.usize(..=values.len())).unwrap_or(&"null");
        sql += &format!("insert into items values ({id}, {});", COLUMNS.map(|(.., values)| value(values)).join(", "));
        let (item, cost) = (random.usize(1..ROWS / 2), random.u8(..4));
        sql += &format!("insert into parts values ({id}, {item}, {cost}, 0.{cost}1);");
        sql += &format!("insert into item_owner values ({id}, {}), ({id}, 3);", random.u8(1..3));
    }
    for (name, ..) in COLUMNS.iter().filter(|_| indexed) {
        sql += &format!("create index by_{name} on items ({name});");
    }
    scratch.run(&sql).await;
}

fn schema() -> String {
    let lists = |all: &str, pages: &str| {
        let order =
            r#"(orderBy: _ @orderBy(nullsField: true, relations: [{ relation: "parts", columns: ["cost", "mass"] }]))"#;
        let styles = STYLES.map(|style| format!("{style}{order}: [Item!]! {pages} type: {style})"));
        format!("whole{order}: [Item!]! {all} {}", styles.join(" "))
    };
    let related = |directive: &str| lists(&format!("{directive})"), directive);
    format!(
        r#"type Query {{ {} owners(id: Int @eq): [Owner!]! @all sharers(id: Int @eq): [Sharer!]! @all }}
           type Owner {{ {} }}
           type Sharer @model(class: "Owner") {{ {} }}
           type Item {{ id: Int! owner: Owner @belongsTo parts: [Part!]! @hasMany }}
           type Part {{ id: Int! }}"#,
        lists("@all", "@paginate("),
        related(r#"@hasMany(relation: "items""#),
        related(r#"@belongsToMany(relation: "shared""#),
    )
}

fn clause(random: &mut Rng) -> String {
    let term = match random.usize(..COLUMNS.len() + 5) {
        at if at < COLUMNS.len() => format!("column: \"{}\"", COLUMNS[at].0),
        at if at < COLUMNS.len() + 2 => format!("column: \"{}\"", random.choice(["owner.name", "id"]).unwrap()),
        _ => format!(
            "parts: {{ aggregate: {}, column: {} }}",
            random.choice(["COUNT", "SUM", "AVG", "MIN", "MAX"]).unwrap(),
            random.choice(["COST", "MASS"]).unwrap()
        ),
    };
    let (order, nulls) = (random.choice(["ASC", "DESC"]).unwrap(), random.choice(["FIRST", "LAST", "null"]).unwrap());
    format!("{{ {term}, order: {order}, nulls: {nulls} }}")
}

/// The ids of the list at `path`, page after page until one is empty. `$at` is a cursor or else a page's number.
pub(super) async fn walk(api: &TestApi, query: &str, path: &str, backwards: bool) -> Vec<i64> {
    let (mut seen, mut at) = (Vec::new(), Json::Null);
    for number in 2..100 {
        let response = api.query(query).variables(json!({ "at": at })).await;
        assert!(response.errors().is_empty(), "{query}\nat {at}: {:?}\n{:?}", response.errors(), response.statements());
        let page = response.data().pointer(path).unwrap();
        if ids(page).is_empty() {
            break;
        }
        seen = if backwards { [ids(page), seen] } else { [seen, ids(page)] }.concat();
        at = match page["edges"].as_array() {
            Some(edges) => edges[if backwards { 0 } else { edges.len() - 1 }]["cursor"].clone(),
            None => number.into(),
        };
    }
    seen
}

async fn check(seed: u64, indexed: bool) {
    let (scratch, mut random) = (Scratch::new().await, Rng::with_seed(seed));
    fill(&scratch, &mut random, indexed).await;
    let api = scratch.schema(&schema()).test().await;
    for _ in 0..60 {
        let order: String = (0..random.usize(..4)).map(|_| clause(&mut random)).collect();
        let (open, close, parent) = random
            .choice([
                ("", "", ""),
                ("", "", ""),
                ("owners {", "}", "/owners/0"),
                ("owners(id: 1) {", "}", "/owners/0"),
                ("sharers {", "}", "/sharers/1"),
                ("sharers(id: 3) {", "}", "/sharers/0"),
            ])
            .unwrap();
        let whole = api.query(format!("{{ {open} whole(orderBy: [{order}]) {{ id }} {close} }}").as_str()).await;
        let whole = ids(whole.assert_ok().data().pointer(&format!("{parent}/whole")).unwrap());
        assert!(!whole.is_empty());

        let (data, edges) = ("data { id }", "edges { cursor node { id } }");
        let offset_styles = [
            ("PAGINATOR", "first", "page", "Int", data),
            ("SIMPLE", "first", "page", "Int", data),
            ("CONNECTION", "first", "after", "String", edges),
        ];
        for (style, size, place, ty, items) in [
            random.choice(offset_styles).unwrap(),
            ("KEYSET", "first", "after", "String", edges),
            ("KEYSET", "last", "before", "String", edges),
        ] {
            let arguments = format!("orderBy: [{order}], {size}: {}, {place}: $at", random.usize(2..9));
            let query = format!("query ($at: {ty}) {{ {open} {style}({arguments}) {{ {items} }} {close} }}");
            assert_eq!(walk(&api, &query, &format!("{parent}/{style}"), size == "last").await, whole, "{query}");
        }
    }
}

#[tokio::test]
async fn every_row_comes_once_without_indexes() {
    check(1, false).await;
}

#[tokio::test]
async fn every_row_comes_once_with_indexes() {
    check(2, true).await;
}
