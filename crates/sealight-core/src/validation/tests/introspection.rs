use async_graphql::Variables;
use async_graphql_parser::types::Selection;
use serde_json::{Value, json};

use super::{LIMITS, SCHEMA, accepts, block_on, build, refuses, repeat, scalars};

/// Answers a query whose root fields all have one key.
fn ask(query: &str, variables: Value) -> Result<Value, String> {
    let validator = build(SCHEMA).unwrap();
    let document = block_on(validator.check(query, LIMITS, &scalars)).unwrap().document;
    let operation = &document.operations.iter().next().unwrap().1.node;
    let fields: Vec<_> = (operation.selection_set.node.items.iter())
        .filter_map(|item| if let Selection::Field(field) = &item.node { Some(field.clone()) } else { None })
        .collect();
    let answer = validator.introspect(&document, operation, &fields, &Variables::from_json(variables));
    answer.map(|value| value.into_json().unwrap()).map_err(|faults| faults[0].message.clone())
}

fn ty(name: &str, selection: &str) -> Value {
    ask(&format!(r#"{{ __type(name: "{name}") {{ {selection} }} }}"#), json!({})).unwrap()
}

#[test]
fn the_standard_query_is_answered() {
    let query = format!(
        "{{ __schema {{ description queryType {{ name }} mutationType {{ name }} subscriptionType {{ name }}
            directives {{ name description isRepeatable locations args(includeDeprecated: true) {{ ...Input }} }}
            types {{ kind name description specifiedByURL isOneOf interfaces {{ ...Ref }} possibleTypes {{ ...Ref }}
                fields(includeDeprecated: true) {{ name description isDeprecated deprecationReason
                    args(includeDeprecated: true) {{ ...Input }} type {{ ...Ref }} }}
                inputFields(includeDeprecated: true) {{ ...Input }}
                enumValues(includeDeprecated: true) {{ name description isDeprecated deprecationReason }} }} }} }}
        fragment Input on __InputValue {{ name description defaultValue isDeprecated deprecationReason type {{ ...Ref }} }}
        fragment Ref on __Type {{ {} kind name {} }}",
        "kind name ofType { ".repeat(9),
        "}".repeat(9)
    );
    let schema = ask(&query, json!({})).unwrap();
    let names = |key: &str| schema[key].as_array().unwrap().iter().map(|it| it["name"].clone()).collect::<Vec<_>>();
    assert_eq!(names("directives"), ["include", "skip", "deprecated", "specifiedBy", "oneOf"]);
    assert_eq!(names("types").len(), 13 + 8 + 5);
    assert_eq!(schema["directives"][0]["locations"], json!(["FIELD", "FRAGMENT_SPREAD", "INLINE_FRAGMENT"]));
    assert_eq!(schema["directives"][0]["isRepeatable"], false);
    assert_eq!(schema["mutationType"], Value::Null);
    assert_eq!(schema["subscriptionType"], json!({"name": "Subscription"}));
}

#[test]
fn interfaces_and_stricter_fields_show_as_written() {
    assert_eq!(
        ty("Named", "interfaces { name } possibleTypes { name }"),
        json!({"interfaces": [{"name": "Node"}], "possibleTypes": [{"name": "User"}]})
    );
    assert_eq!(
        ty("User", "fields { type { kind ofType { name } } }")["fields"][0],
        json!({"type": {"kind": "NON_NULL", "ofType": {"name": "ID"}}})
    );
}

#[test]
fn descriptions_deprecations_and_defaults() {
    assert_eq!(
        ty(
            "Island",
            "description fields { name } all: fields(includeDeprecated: true) { deprecationReason args { defaultValue } }"
        ),
        json!({
            "description": "Nothing refers to this.",
            "fields": [],
            "all": [{"deprecationReason": "Gone.", "args": [{"defaultValue": r#"["a\u001fb"]"#}]}],
        })
    );
    assert_eq!(
        ty("Date", "specifiedByURL fields { name }"),
        json!({"specifiedByURL": "https://example.com/date", "fields": null})
    );
    assert_eq!(ty("Key", "__typename isOneOf"), json!({"__typename": "__Type", "isOneOf": true}));
    assert_eq!(ty("Lost", "name"), Value::Null);
}

#[test]
fn occurrences_merge_and_variables_apply() {
    let query = r#"query($name: String = "Status", $all: Boolean, $skip: Boolean = true) {
        __type(name: $name) { enumValues(includeDeprecated: $all) { name } kind @skip(if: $skip) }
        __type(name: $name) { name }
    }"#;
    assert_eq!(
        ask(query, json!({})).unwrap().to_string(),
        r#"{"enumValues":[{"name":"DRAFT"},{"name":"LIVE"}],"name":"Status"}"#
    );
    assert_eq!(ask(query, json!({"all": true})).unwrap()["enumValues"][2], json!({"name": "OLD"}));
    assert_eq!(ask(query, json!({"name": null})).unwrap_err(), r#"The argument "name" of "__type" must be a string."#);
}

#[test]
fn only_the_root_introspects() {
    refuses("{ query { __schema { description } } }", r#""__schema" can only be selected at the root of a query."#);
}

#[test]
fn answers_are_bounded() {
    let nested =
        |n| format!("{{ __schema {{ types {{ {} name {} }} }} }}", "fields { type { ".repeat(n), "} }".repeat(n));
    accepts(&nested(3));
    refuses(&nested(4), "Introspection lists are nested deeper than the limit of 3.");
    refuses(
        &format!("{{ {} }}", repeat(101, |i| format!("a{i}: __schema {{ description }}"))),
        r#"The operation exceeds the limit of 100 "__schema" and "__type" fields."#,
    );
    let aliases = format!("{{ __schema {{ types {{ fields {{ {} }} }} }} }}", repeat(2_000, |i| format!("a{i}: name")));
    assert!(ask(&aliases, json!({})).unwrap_err().starts_with("The answer exceeds the introspection limit of "));
}
