use crate::{
    Faults, check_directives,
    print::Literal,
    testing::{document, faults_of},
};

const DEFINITIONS: &str = r#"
    directive @rename(attribute: String!) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION
    directive @model on OBJECT
    directive @order(by: [Clause!], limit: Int = 10, value: Any) repeatable on FIELD_DEFINITION
    input Clause { column: String!, direction: Direction = ASC }
    enum Direction { ASC DESC }
    scalar Any
"#;

/// Checks twice, since the second run must add nothing.
fn faults(sdl: &str) -> Vec<String> {
    let definitions = document(DEFINITIONS);
    faults_of(sdl, |document, faults| {
        check_directives(document, &definitions, faults);
        let mut again = Faults::default();
        check_directives(document, &definitions, &mut again);
        assert!(again.is_empty());
    })
}

#[test]
fn normalises_arguments_once() {
    let mut schema = document(r#"type T { a: Int @order(by: {column: "id"}, value: {x: Y}) }"#);
    for _ in 0..2 {
        check_directives(&mut schema, &document(DEFINITIONS), &mut Faults::default());
        let order = &schema.types["T"].fields[0].directives[0];
        let arguments: Vec<_> = order.arguments.iter().map(|(name, it)| format!("{name}: {}", Literal(it))).collect();
        assert_eq!(arguments, [r#"by: [{ column: "id", direction: ASC }]"#, "value: { x: Y }", "limit: 10"]);
        assert!(!order.faulty);
    }
}

#[test]
fn checks_names_places_and_repeats() {
    let sdl = r#"type T @model @rename(attribute: "a") {
        a: Int @renam @order @order @deprecated
        b(c: Int @own(e: A) @own): Int
    }
    extend type T @model
    directive @own(e: E) on ARGUMENT_DEFINITION
    enum E { A }"#;
    assert_eq!(
        faults(sdl),
        [
            "1: `@rename` cannot stand on an object type (it belongs on a field, an argument or an input field)",
            "2: unknown directive `@renam` (did you mean `rename`?)",
            "3: `@own` can stand only once in one place",
        ]
    );
}

#[test]
fn checks_arguments() {
    let sdl = r#"type T {
        a: Int @rename
        b: Int @rename(atribute: "x")
        c: Int @rename(attribute: "x", attribute: "y")
        d: Int @rename(attribute: null) @order(limit: "ten")
        e: Int @order(by: {column: id})
        f: Int @order(by: [{column: "id", direction: "ASC"}])
        g: Int @order(by: {colum: "id"}) @order(by: {})
    }"#;
    assert_eq!(
        faults(sdl),
        [
            "2: `@rename` needs the argument `attribute: String!`",
            "3: `@rename` has no argument `atribute` (did you mean `attribute`?) (it takes `attribute`)",
            "4: `@rename` is given `attribute` twice",
            "5: invalid value for `attribute` of `@rename`: expected `String!`, found `null`",
            "5: invalid value for `limit` of `@order`: expected `Int`, found `\"ten\"`",
            "6: invalid value for `by` of `@order`: in `column`: expected `String`, found `id` (write `\"id\"` with quotes)",
            "7: invalid value for `by` of `@order`: in `direction`: expected `Direction`, found `\"ASC\"` (write `ASC` without quotes)",
            "8: invalid value for `by` of `@order`: `Clause` has no field `colum` (did you mean `column`?)",
            "8: invalid value for `by` of `@order`: `Clause` needs the field `column: String!`",
        ]
    );
}

#[test]
fn endless_defaults_are_a_fault() {
    assert_eq!(
        faults("directive @d(a: A = {}) on SCALAR input A { x: A = {}, y: A = {} } scalar S @d"),
        ["1: invalid value for `a` of `@d`: it grows too large once defaults and lists are filled in"]
    );
}
