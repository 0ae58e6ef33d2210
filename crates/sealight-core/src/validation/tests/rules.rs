use super::{accepts, check, refuses};

#[test]
fn needs_neither_variable_values_nor_an_operation_name() {
    accepts("query A($id: ID!) { user(id: $id) { id } } query B { find }");
    refuses("query A { find } query B { lost }", r#"Unknown field "lost" on type "Query"."#);
}

#[test]
fn structure() {
    refuses("{ user { id } }", r#"Field "user" argument "id" of type "Query" is required but not provided"#);
    refuses("{ find(x: 1) }", r#"Unknown argument "x" on field "find" of type "Query"."#);
    refuses("{ find(int: 1, int: 1) }", r#"There can only be one argument named "int""#);
    refuses("{ find @secret }", r#"Unknown directive "secret""#);
    refuses("{ find } fragment F on User { id }", r#"Fragment "F" is never used"#);
    refuses("{ ... on Lost { id } }", r#"Unknown type "Lost"."#);
    refuses("mutation { find }", "Schema is not configured for mutations.");
    accepts("{ node { ... on Named { name ... on Node { id } } } }");
    assert!(check("{ user(id: 1) { ... on Post { id } } }").is_err());
    assert!(check("{ find").is_err());
    assert!(check(r#"{ find(filter: {title: "a", title: "b"}) }"#).is_err());
}

#[test]
fn typename() {
    accepts("query($on: Boolean!) { __typename @skip(if: $on) }");
    refuses("{ __typename @skip(if: true) @skip(if: true) }", r#"Duplicate directive "skip""#);
    refuses("{ __typename(a: 1) }", r#""__typename" takes neither arguments nor a selection."#);
    refuses("{ __typename { a } }", r#""__typename" takes neither arguments nor a selection."#);
}

#[test]
fn values() {
    accepts(r#"{ find(int: -2147483648, float: 1, ids: 18446744073709551615, filter: {title: "", tags: "a"}) }"#);
    for (arguments, message) in [
        ("int: 2147483648", r#""int": expected an Int, a whole number that fits in 32 bits."#),
        ("int: 1.0", r#""int": expected an Int, a whole number that fits in 32 bits."#),
        ("first: null", r#""first": it cannot be null."#),
        ("ids: [1, null]", r#""ids[1]": it cannot be null."#),
        ("filter: true", r#""filter": expected an object of type "Filter"."#),
        ("filter: {}", r#""filter": "Filter" requires the field "title"."#),
        (r#"filter: {title: "", x: 1}"#, r#""filter": "Filter" has no field "x"."#),
        (r#"filter: {title: "", status: X}"#, r#""filter.status": the enum "Status" has no value X."#),
        (
            r#"filter: {title: "", status: "LIVE"}"#,
            r#""filter.status": expected a value of the enum "Status", without quotes."#,
        ),
        (r#"key: {id: 1, name: ""}"#, r#""key": "Key" takes exactly one field."#),
        ("key: {id: null}", r#""key.id": it cannot be null."#),
    ] {
        refuses(&format!("{{ find({arguments}) }}"), &format!("Invalid value for {message}"));
    }
    refuses("{ find @skip(if: 1) }", r#"Invalid value for "if": expected a Boolean."#);
    refuses("{ __type(name: 1) { name } }", r#"Invalid value for "name": expected a String."#);
    refuses(
        "query($s: Status) { find(filter: {status: $s, title: 1}) }",
        r#"Invalid value for "filter.title": expected a String."#,
    );
}

#[test]
fn custom_scalars() {
    accepts(r#"query($n: Int, $f: Upload) { custom(date: "today", json: {a: [$n]}, file: $f) }"#);
    refuses("{ custom(date: 1) }", r#"Invalid value for "date": not a Date."#);
    refuses("query($d: Date = 1) { custom(date: $d) }", r#"Invalid value for "$d": not a Date."#);
}

#[test]
fn variable_definitions() {
    refuses("query($a: Int, $a: Int) { find(int: $a) }", r#"Variable "$a" is defined twice."#);
    refuses("query($a: [Lost] = [1]) { find(int: $a) }", r#"Unknown type "Lost"."#);
    refuses("query($a: User) { find(int: $a) }", r#"Variable "$a" cannot have the output type "User"."#);
    refuses("query($a: Int @skip(if: true)) { find(int: $a) }", r#"Directive "skip" cannot stand on a variable."#);
    refuses("query($a: Int) { find }", r#"Variable "$a" is never used."#);
    refuses("{ ...F } fragment F on Query { find(int: $a) }", r#"Variable "$a" is not defined by the operation."#);
}

#[test]
fn variable_positions() {
    accepts("query($id: ID = 1, $n: Int, $ids: [ID!]!) { user(id: $id) { id } find(first: $n, ids: $ids) }");
    for (ty, arguments, expected) in [
        ("Int", "float: $v", "Float"),
        ("ID!", "ids: $v", "[ID!]"),
        ("[ID]", "ids: $v", "[ID!]"),
        ("ID", "ids: [$v]", "ID!"),
        ("ID", "key: {id: $v}", "ID!"),
        ("String", "filter: {title: $v}", "String!"),
    ] {
        refuses(
            &format!("query($v: {ty}) {{ find({arguments}) }}"),
            &format!(r#"Variable "$v" of type "{ty}" cannot stand where "{expected}" is expected."#),
        );
    }
}

#[test]
fn merging() {
    accepts(r#"{ find(int: 1, filter: {title: "", limit: 1}) find(filter: {limit: 1, title: ""}, int: 1) }"#);
    accepts("{ node { ... on User { ... { x: nick } } ... on Post { ... { x: title } } } }");
    accepts(
        "{ node { ... on User { next { ... on Post { x: body } } } ... on Post { next { ... on Post { x: title } } } } }",
    );
    refuses("{ find(int: 1) find(int: 2) }", r#""find" is selected with different arguments. Use an alias for each."#);
    refuses(
        "{ node { next { ... on Post { x: body } } ... on Post { next { ... on Post { x: title } } } } }",
        r#""x" stands for both "title" and "body". Use another alias."#,
    );
    refuses(
        "{ node { ... on User { x: age } ... on Post { x: title } } }",
        r#""x" has both the type "Int" and the type "String". Use an alias for each."#,
    );
}

#[test]
fn subscriptions() {
    accepts("subscription { tick ...F } fragment F on Subscription { tick }");
    accepts("subscription { ... on Node { id } }");
    accepts("subscription { again { __typename tick } }");
    refuses("subscription { tick other: tick }", "A subscription must select exactly one root field.");
    refuses("subscription { lost }", r#"Unknown field "lost" on type "Subscription"."#);
    refuses("subscription { __typename }", r#""__typename" cannot be the root of a subscription."#);
    refuses("subscription { tick @skip(if: true) }", "The root of a subscription cannot depend on @skip or @include.");
}

#[test]
fn faults_point_into_the_text() {
    let faults = check("{\n  find(int: true)\n}").unwrap_err();
    assert_eq!(faults[0].locations, [(2, 13).into()]);
}
