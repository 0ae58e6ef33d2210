//! Operations made at random from the blog's own schema.

use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::server::{ALICE, BOB, GUEST, Server};
use crate::support::Scratch;

const OPERATIONS: u64 = 300;
const SCHEMA: &str = "
{ __schema { types { name kind possibleTypes { name } enumValues { name } inputFields { ...Input }
                     fields { name args { ...Input } type { ...Type } } } } }
fragment Input on __InputValue { name type { ...Type } }
fragment Type on __Type { kind name ofType { kind name ofType { kind name ofType { kind name } } } }";
/// In one letter case and without accents, because each database has its own rules for matching those.
const TEXTS: [&str; 9] = ["", " ", "zzz", "100%", "_", "\\", "'; --", "\"灯\" 🕯", "1"];
const IDS: [&str; 9] = ["1", "2", "3", "4", "0", "-1", "x", "", "99999999999999999999"];
const INTS: [i32; 7] = [1, 2, 3, 50, 0, -1, i32::MAX];

struct Generator<'s> {
    types: &'s [Json],
    random: Rng,
}

fn items(list: &Json) -> &[Json] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn name(named: &Json) -> &str {
    named["name"].as_str().unwrap_or_else(|| name(&named["ofType"]))
}

impl<'s> Generator<'s> {
    fn definition(&self, wanted: &str) -> &'s Json {
        self.types.iter().find(|ty| name(ty) == wanted).unwrap()
    }

    fn selection(&mut self, ty: &'s Json, depth: usize) -> String {
        let (fields, mut parts) = (items(&ty["fields"]), Vec::new());
        for _ in 0..self.random.usize(1..4) {
            let Some(field) = self.random.choice(fields) else { break };
            let target = self.definition(name(&field["type"]));
            let below = match target["kind"].as_str() {
                Some("SCALAR" | "ENUM") => String::new(),
                _ if depth == 0 => continue,
                _ => self.selection(target, depth - 1),
            };
            let arguments = Some(self.inputs(&field["args"])).filter(|it| !it.is_empty()).map(|it| format!("({it})"));
            let condition = self.random.choice(["", "", "@skip(if: true)", "@include(if: true)"]).unwrap();
            let (alias, arguments) = (self.random.u32(..), arguments.unwrap_or_default());
            parts.push(format!("f{alias}: {}{arguments} {condition} {below}", name(field)));
        }
        for member in items(&ty["possibleTypes"]) {
            parts.push(format!("... on {} {}", name(member), self.selection(self.definition(name(member)), depth)));
        }
        format!("{{ __typename {} }}", parts.join(" "))
    }

    fn inputs(&mut self, inputs: &Json) -> String {
        let mut given = Vec::new();
        for input in items(inputs) {
            if input["type"]["kind"] == "NON_NULL" || self.random.bool() {
                given.push(format!("{}: {}", name(input), self.value(&input["type"])));
            }
        }
        given.join(", ")
    }

    fn value(&mut self, ty: &Json) -> String {
        let is_required = ty["kind"] == "NON_NULL";
        if !is_required && self.random.u8(..5) == 0 {
            return "null".into();
        }
        let ty = if is_required { &ty["ofType"] } else { ty };
        let definition = self.definition(name(ty));
        match (ty["kind"].as_str().unwrap(), name(ty)) {
            ("LIST", _) => format!("[{}]", self.value(&ty["ofType"])),
            ("INPUT_OBJECT", _) => format!("{{ {} }}", self.inputs(&definition["inputFields"])),
            ("ENUM", _) => name(self.random.choice(items(&definition["enumValues"])).unwrap()).into(),
            (_, "Int") => self.random.choice(INTS).unwrap().to_string(),
            (_, "Boolean") => self.random.bool().to_string(),
            (_, "ID") => json!(self.random.choice(IDS)).to_string(),
            _ => json!(self.random.choice(TEXTS)).to_string(),
        }
    }
}

#[tokio::test]
async fn valid_operations_cause_no_internal_error_and_get_the_answer_of_sqlite() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let on_sqlite = Server::start(blog::app(sealight::connect("sqlite::memory:").await.unwrap()).await.unwrap()).await;
    let schema = blog.data(GUEST, SCHEMA).await;
    for seed in 0..OPERATIONS {
        let mut generator = Generator { types: items(&schema["__schema"]["types"]), random: Rng::with_seed(seed) };
        let (keyword, root) = if seed % 4 == 0 { ("mutation", "Mutation") } else { ("query", "Query") };
        let operation = format!("{keyword} {}", generator.selection(generator.definition(root), 4));
        let token = generator.random.choice([GUEST, ALICE, BOB]).unwrap();

        let answer = blog.ask(token, &operation).await;
        assert!(answer.get("data").is_some(), "seed {seed} is refused: {operation}\n{answer}");
        let is_internal = |error: &Json| error["extensions"]["code"] == "INTERNAL_SERVER_ERROR";
        assert!(!items(&answer["errors"]).iter().any(is_internal), "seed {seed}: {operation}\n{answer}");
        assert_eq!(answer, on_sqlite.ask(token, &operation).await, "seed {seed}: {operation}");
    }
}
