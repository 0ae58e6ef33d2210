use async_graphql_parser::{parse_query, parse_schema};

use super::{check, explain};
use crate::{check_types, testing::faults_of};

fn refusal(text: &str) -> String {
    check(text, 8).map_or_else(|error| error.to_string(), |()| "accepted".into())
}

#[test]
fn refuses_what_the_parser_would_misread() {
    let nullable = "an enum value cannot start with `null`: rename `nullable`, for example to `NULLABLE`";
    for (text, expected) in [
        ("{ a(b: [[[[[[[1]]]]]]]) }", "1:14: brackets are nested more than 8 deep"),
        ("{ a(b: [\"\"\"x\" [[[[[[[[", "1:9: this string is never closed"),
        ("{\r\n\r a(b: {é: 1, x: 1, x: 2}) }", "3:20: the key `x` appears twice in one object"),
        ("query ($v: I = {x: {y: 1 y: 2}}) { a }", "1:26: the key `y` appears twice in one object"),
        ("input I { a: [J] = [{x: 1 x: 2}] }", "1:27: the key `x` appears twice in one object"),
        ("type T @a(b: {x: 1 x: 2})", "1:20: the key `x` appears twice in one object"),
        ("{ a(b: [01]) }", "1:9: the number `01` cannot start with a zero"),
        ("{ a(b: [nullable]) }", &format!("1:9: {nullable}")),
        ("type T @a(b: nullable)", &format!("1:14: {nullable}")),
    ] {
        assert_eq!(refusal(text), expected, "{text}");
    }
}

#[test]
fn tells_literals_from_selections_and_types() {
    for text in [
        "{ x: a x: a b { x: a x: a } }",
        "{ a(b: {x: {x: 1}, y: [{x: 1}, {x: $nullable}], nullable: -0.05}) nullable: a @b(c: [$trueish]) }",
        "query Q($a: [nullable] = [null]) @d(a: 1) { x: a x: a }",
        "type T @a(b: 1) { a: Int a: Int b(c: [nullable]): [nullable] }",
        "directive @a(b: [nullable]) on FIELD union U = nullable",
    ] {
        assert_eq!(refusal(text), "accepted", "{text}");
    }
}

#[test]
fn explains_errors_in_requests() {
    let cases = [
        ("", "1:1: expected an operation or a fragment, found the end of the text"),
        ("{ a { b }", "1:1: this `{` is never closed"),
        ("{ }", "1:3: expected a field or a fragment, found `}`"),
        ("{ a } }", "1:7: expected an operation or a fragment, found `}`"),
        ("{ a(b 1) }", "1:5: expected `:` after `b`, found `1`"),
        ("{ a(b: ) }", "1:8: expected a value, found `)`"),
        ("{ a(b: 'x') }", "1:8: strings take double quotes"),
        ("{ a(b: 1e999) }", "1:8: the number `1e999` is out of range"),
        ("{ a\u{a0}}", "1:4: expected a field or a fragment, found the character U+00A0"),
        (r#"{ a(b: "\uD83D\uDE00") }"#, "1:8: surrogate-pair escapes are not supported: write the character itself"),
        (
            r#"{ a(b: "\u{1F600}") }"#,
            r"1:8: `\u` takes exactly four hexadecimal digits: write those, or the character itself",
        ),
        ("query ($a: [ Int! ]!) { a }", "1:12: a type cannot contain spaces: write `[Int!]!`"),
        ("query ($a: Int = 1 @b) { a }", "1:20: a variable's directives must come before its default value"),
        ("query A { a }\nquery A { a }", "2:1: the operation `A` is defined twice"),
    ];
    let explained = cases.map(|(text, _)| (text, explain(text, &parse_query(text).unwrap_err()).to_string()));
    assert_eq!(explained, cases.map(|(text, expected)| (text, expected.to_owned())));
}

#[test]
fn explains_errors_in_schemas() {
    let cases = [
        ("type T {\n  name\n  age: Int\n}", "2:3: expected `:` after `name`, found `age`"),
        ("type T { a @b }", "1:10: the field `a` needs a type: write `a: TYPE`"),
        (r#"type T @a("b")"#, r#"1:11: an argument needs its name: write `@a(NAME: "b")`"#),
        ("input T { a Int }", "1:11: expected `:` after `a`, found `Int`"),
        ("type T { a: }", "1:13: expected a type, found `}`"),
        ("type T { a: [Int }", "1:13: a list type is one type between brackets, such as `[Int!]`"),
        ("type T { a: Int ! }", "1:17: a type cannot contain spaces: write `!` directly after it"),
        ("tpye T { a: Int }", "1:1: expected a definition, found `tpye`"),
        (
            "enum E { A trueish }",
            "1:12: an enum value cannot start with `true`: rename `trueish`, for example to `TRUEISH`",
        ),
        (r#"type T @a(b: "App\User")"#, r"1:14: `\U` is not an escape: write `\\` for a backslash"),
        ("\"Doc\" extend type T @a", "1:1: an extension cannot have a description: use a `#` comment"),
        ("directive @a on FILED", "1:17: expected a directive location, found `FILED`"),
    ];
    let explained = cases.map(|(text, _)| (text, explain(text, &parse_schema(text).unwrap_err()).to_string()));
    assert_eq!(explained, cases.map(|(text, expected)| (text, expected.to_owned())));
}

#[test]
fn counts_exactly_the_brackets_that_the_parser_sees() {
    const DECOYS: [&str; 8] =
        [r#""[[""#, r#""\"[{""#, r#""\\""#, "\"\"\"]]\n\"[\"\"\"", r#""""\"""((""""#, "# \"[[\n", "#]]\r", r##""#""##];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (mut text, mut depth, mut deepest) = (String::from("{ a(b: ["), 0, 0);
        for _ in 0..random.usize(..40) {
            text += match random.usize(..3) {
                0 => {
                    depth += 1;
                    "["
                }
                1 if depth > 0 => {
                    depth -= 1;
                    "]"
                }
                _ => random.choice(DECOYS).unwrap(),
            };
            text += " ";
            deepest = deepest.max(depth);
        }
        text += &format!("{}]) }}", "]".repeat(depth));
        assert!(parse_query(&text).is_ok(), "{text}");
        assert_eq!(check(&text, deepest + 3), Ok(()), "{text}");
        assert!(check(&text, deepest + 2).is_err(), "{text}");
    }
}

#[test]
fn no_jumble_of_tokens_panics() {
    let pieces = "type |extend |schema |input |enum |union |directive |repeatable |on |implements |query|A |a|:|=|@|!|\
                  {|}|(|)|[|]|\"|\"\"\"|\\|\\u|#|\n|\r|é|😀|1|-|...|$|null|type A { a: Int }|{ a(b: ";
    let pieces: Vec<_> = pieces.split('|').collect();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let text: String = (0..random.usize(..10)).map(|_| *random.choice(&pieces).unwrap()).collect();
        faults_of(&text, |document, faults| check_types(document, faults));
        if let Err(error) = parse_query(&text) {
            assert!(!explain(&text, &error).message.contains('\n'), "{text}");
        }
    }
}

#[test]
fn the_deepest_schema_allowed_fits_the_stack() {
    let schema = |depth: usize| {
        let (open, close) = ("[".repeat(depth), "]".repeat(depth));
        let sdl = format!("type Query {{ a(b: {open}Int{close} = {open}1{close}): Int }}");
        faults_of(&sdl, |_, _| {})
    };
    assert_eq!(schema(62), [""; 0]);
    assert_eq!(schema(5000), ["1: brackets are nested more than 64 deep"]);
}
