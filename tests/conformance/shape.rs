//! The types that a client can reach from the roots, without descriptions.

use sealight::Sealight;
use serde_json::{Map, Value as Json};

const INTROSPECTION: &str = "
    { __schema { queryType { name } mutationType { name } types { kind name
        fields(includeDeprecated: true) { name isDeprecated args { ...Input } type { ...Ref } }
        inputFields { ...Input } interfaces { name } possibleTypes { name }
        enumValues(includeDeprecated: true) { name } } } }
    fragment Input on __InputValue { name defaultValue type { ...Ref } }
    fragment Ref on __Type { kind name ofType { kind name ofType { kind name ofType { kind name
        ofType { kind name ofType { kind name } } } } } }";

/// Each type's members with their signatures, by name.
pub(super) async fn shape(api: &Sealight) -> Json {
    let response = api.execute(INTROSPECTION).await.into_json();
    let schema = &response["data"]["__schema"];
    assert!(schema.is_object(), "introspection failed: {response}");
    let roots = ["queryType", "mutationType"].iter().filter_map(|root| schema[root]["name"].as_str());
    let (mut walk, mut found) = (Walk { waiting: roots.collect() }, Map::new());
    while let Some(next) = walk.waiting.pop() {
        let entry = items(&schema["types"]).find(|entry| entry["name"] == next);
        let entry = entry.unwrap_or_else(|| panic!("introspection lacks the type {next}"));
        if !found.contains_key(next) && entry["kind"] != "SCALAR" {
            found.insert(next.into(), walk.members(entry).into());
        }
    }
    found.into()
}

/// Spells out types, and notes each name that it meets.
struct Walk<'s> {
    waiting: Vec<&'s str>,
}

impl<'s> Walk<'s> {
    fn members(&mut self, entry: &'s Json) -> Map<String, Json> {
        let mut members = Map::new();
        members.extend(items(&entry["fields"]).map(|field| (name(field).into(), self.signature(field).into())));
        members.extend(items(&entry["inputFields"]).map(|field| (name(field).into(), self.input(field).into())));
        // async-graphql reports the interfaces of objects only.
        let lists: &[_] = if entry["kind"] == "OBJECT" { &["interfaces"] } else { &["possibleTypes", "enumValues"] };
        for &list in lists {
            let mut names: Vec<_> = items(&entry[list]).map(name).collect();
            names.sort_unstable();
            if list != "enumValues" {
                self.waiting.extend(&names);
            }
            if !names.is_empty() {
                members.insert(format!("<{list}>"), names.into());
            }
        }
        members
    }

    fn signature(&mut self, field: &'s Json) -> String {
        let mut args: Vec<_> = items(&field["args"]).map(|arg| format!("{}: {}", name(arg), self.input(arg))).collect();
        args.sort();
        let args = if args.is_empty() { String::new() } else { format!("({}): ", args.join(", ")) };
        let deprecated = if field["isDeprecated"] == true { " @deprecated" } else { "" };
        format!("{args}{}{deprecated}", self.reference(&field["type"]))
    }

    fn input(&mut self, input: &'s Json) -> String {
        let reference = self.reference(&input["type"]);
        match input["defaultValue"].as_str() {
            Some(default) => {
                format!("{reference} = {}", default.replace(|it: char| it.is_whitespace() || it == ',', ""))
            }
            None => reference,
        }
    }

    fn reference(&mut self, reference: &'s Json) -> String {
        match reference["kind"].as_str().expect("a type has more wrappers than the query asks for") {
            "LIST" => format!("[{}]", self.reference(&reference["ofType"])),
            "NON_NULL" => format!("{}!", self.reference(&reference["ofType"])),
            _ => {
                self.waiting.push(name(reference));
                name(reference).into()
            }
        }
    }
}

fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

fn name(entry: &Json) -> &str {
    entry["name"].as_str().unwrap()
}
