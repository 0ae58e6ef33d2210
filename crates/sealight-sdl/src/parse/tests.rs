use serde::Deserialize;

use crate::{
    Span, parse_directive_use, parse_field, parse_input, parse_type_ref, parse_types, print, testing::document,
};

const AT: Span = Span { file: 1, start: 4, end: 9 };

#[test]
fn takes_what_the_parser_alone_would_not() {
    let document = document(
        r#""é" schema { query: Query }
        extend schema @link(url: "x")
        extend schema { mutation: Writes }
        type Query { # nothing yet
        }
        extend type Query {}
        type Writes
        interface A interface B
        extend interface A implements & B
        union U = | Query | extend
        type extend
        """a \""" b""" scalar S"#,
    );
    let expected = r#""é"
schema {
  query: Query
  mutation: Writes
}

type Query

type Writes

interface A implements B

interface B

union U = Query | extend

type extend

"a \"\"\" b"
scalar S
"#;
    assert_eq!(print(&document), expected);
    assert_eq!(document.schema.directives[0].name, "link");
}

#[test]
fn knows_which_directives_are_repeatable() {
    let document = document(
        "directive @a on FIELD directive @b(x: Int @a) repeatable on FIELD
         \"repeatable on\" directive @repeatable on FIELD directive @d(repeatable: on) # repeatable\n on | FIELD",
    );
    assert_eq!(document.directives.values().map(|it| it.repeatable).collect::<Vec<_>>(), [false, true, false, false]);
}

#[test]
fn generated_names_stand_at_the_given_span() {
    let field = parse_field("posts(first: Int!): [Post!]! @all # why", AT).unwrap();
    let names = [&field.name, field.ty.name(), &field.arguments[0].name, &field.directives[0].name];
    assert_eq!(names.map(|it| (it.as_str(), it.span())), [("posts", AT), ("Post", AT), ("first", AT), ("all", AT)]);

    let input = parse_input(r#""Doc" first: Int! = 3 @x"#, AT).unwrap();
    assert_eq!((input.description.as_deref(), input.default), (Some("Doc"), Some(3.into())));
    assert_eq!(parse_type_ref("[[ID!]]!", AT).unwrap().to_string(), "[[ID!]]!");
    assert_eq!(parse_types("enum A { B } scalar C", AT).unwrap().len(), 2);
}

#[test]
fn bad_generated_text_is_a_fault_at_the_given_span() {
    let faults = [
        parse_field("a: Int b: Int", AT).unwrap_err(),
        parse_type_ref("", AT).unwrap_err(),
        parse_types("extend type A @b", AT).unwrap_err(),
    ];
    assert_eq!(
        faults.each_ref().map(|it| it.message()),
        [
            "the generated text `a: Int b: Int` is not valid: expected exactly one field",
            "the generated text `` is not valid: expected a type, found `}`",
            "the generated text `extend type A @b` is not valid: expected only type definitions",
        ]
    );
    assert_eq!(faults.map(|it| it.span()), [AT; 3]);
}

#[test]
fn arguments_read_as_a_struct() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(rename_all = "UPPERCASE")]
    enum Direction {
        Asc,
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct Arguments {
        direction: Direction,
        limit: Option<u8>,
        value: serde_json::Value,
    }

    let read = |sdl| parse_directive_use(sdl, AT).unwrap().parse::<Arguments>();
    let value = serde_json::json!({ "a": ["B", 1.5, null] });
    assert_eq!(
        read("@a(direction: ASC, value: {a: [B, 1.5, null]})"),
        Ok(Arguments { direction: Direction::Asc, limit: None, value })
    );
    let fault = read("@a(limit: -1)").unwrap_err();
    assert_eq!(fault.message(), "cannot read the arguments of `@a`: invalid value: integer `-1`, expected u8");
    assert_eq!(fault.span(), AT);
}

#[test]
fn an_unwritten_argument_stands_at_its_directive() {
    let directive = &document("scalar S @a(bc: 1)").types["S"].directives[0];
    assert_eq!([directive.span_of("bc"), directive.span_of("d")], [Span::new(1, 12..14), Span::new(1, 10..11)]);
}
