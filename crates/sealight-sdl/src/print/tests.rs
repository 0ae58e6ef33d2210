use crate::{Document, Faults, check_directives, print, quote, testing::document};

#[test]
fn a_tidy_schema_prints_as_it_is() {
    let sdl = r#""""
The "root".

  Indented.
"""
type Query implements A & B {
  "Posts."
  posts(
    "How many."
    first: Int! = 10
    after: String
  ): [Post!]!
  old(
    where: Filter = { ids: [1, 2.5], name: "a\u0001", inner: {} }
  ): Int @deprecated(reason: "Too wide for one line.")
  post(id: ID!, status: Status = LIVE): Post
}

input Filter @oneOf {
  id: ID
}

enum Status {
  LIVE
  OLD @deprecated
}

union Result = A | B

scalar Url @specifiedBy(url: "https://example.com")
"#;
    let mut schema = document(sdl);
    check_directives(&mut schema, &Document::default(), &mut Faults::default());
    assert_eq!(print(&schema), sdl);
}

#[test]
fn server_directives_and_usual_roots_are_left_out() {
    let schema = document("schema @a { query: Query } directive @a on SCHEMA type Query @a { b(c: ID @eq): Int @all }");
    assert_eq!(print(&schema), "type Query {\n  b(c: ID): Int\n}\n");
}

#[test]
fn any_description_parses_back() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..1000 {
        let pieces = ["a", "a", "é", " ", "\t", "\n", "\n", "\r", "\"", "\"\"\"", "\\", "\u{1b}", "\u{a0}"];
        let text: String = (0..random.usize(..8)).map(|_| random.choice(pieces).unwrap()).collect();
        let printed = print(&document(&format!("type T {{ {} a: Int }}", quote(&text))));
        assert_eq!(document(&printed).types["T"].fields[0].description, Some(text), "{printed}");
    }
}
