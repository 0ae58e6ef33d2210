//! An application's directives on fields and arguments, and the order of their steps.

use std::sync::{Arc, Mutex};

use sealight::{
    Call, Data, Error, Result,
    directive::{ArgumentBinder, Directive, Fault, FieldBinder, Next, Wrapper},
    testing::{Mock, without_database},
    validation::Validation,
};
use serde_json::json;

use super::{failures, library::Library};

struct UpperCase;

impl Directive for UpperCase {
    fn definition(&self) -> &str {
        "directive @upperCase on FIELD_DEFINITION"
    }

    fn bind_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        field.map(|value| Ok(value.to_string().to_uppercase().into()));
        Ok(())
    }
}

struct Reverse(&'static str);

impl Directive for Reverse {
    fn definition(&self) -> &str {
        self.0
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder) -> Result<(), Fault> {
        argument.map(|value| Ok(value.to_string().chars().rev().collect::<String>().into()));
        Ok(())
    }
}

#[tokio::test]
async fn a_directive_maps_columns_and_lists_and_leaves_null() {
    let library = Library::new().await;
    let sdl = r#"type Query { book(title: String @reverse @eq): Book @find tags: [String] @mock @upperCase }
                 extend type Book { loud: String @rename(attribute: "title") @upperCase }"#;
    let builder =
        library.schema(sdl).directive(UpperCase).directive(Reverse("directive @reverse on ARGUMENT_DEFINITION"));
    let api = builder.mock(Mock::value(json!(["sea", null]))).test().await;
    let response = api.query(r#"{ book(title: "sediT") { loud } tags }"#).await;
    response.assert_data(json!({ "book": { "loud": "TIDES" }, "tags": ["SEA", null] }));
    assert!(!response.statements()[0].contains("page_count"));
    assert!(!api.api().sdl().contains('@'));
}

#[tokio::test]
async fn a_directive_replaces_the_built_in_of_its_name() {
    let api = without_database()
        .schema("type Query { echo(text: String @trim): Int @mock }")
        .directive(Reverse("directive @trim on ARGUMENT_DEFINITION"))
        .mock(Mock::value(1).expect_args(json!({ "text": "ba " })));
    api.test().await.query(r#"{ echo(text: " ab") }"#).await.assert_ok();
}

#[tokio::test]
async fn a_faulty_definition_fails_the_build() {
    for (definition, expected) in [("directive @a on", "the definition of a directive:1"), ("scalar A", "exactly one")]
    {
        let report = without_database().schema("type Query { a: Query }").directive(Reverse(definition)).faults().await;
        assert!(report.contains(expected), "{report}");
    }
}

#[derive(Clone, Default)]
struct Trace(Arc<Mutex<Vec<String>>>);

impl Trace {
    fn note(&self, step: impl Into<String>) -> Result<()> {
        self.0.lock().unwrap().push(step.into());
        Ok(())
    }
}

struct Around(Trace, String);

impl Wrapper for Around {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        self.0.note(format!("enter {} {}", self.1, call.arguments().to_json()))?;
        let values = next.run(call).await;
        self.0.note(format!("leave {}", self.1)).and(values)
    }
}

/// Each hook is added in the reverse of the order in which it has to run.
impl Directive for Trace {
    fn definition(&self) -> &str {
        r#"directive @trace(name: String! = "") repeatable on FIELD_DEFINITION | ARGUMENT_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder) -> Result<(), Fault> {
        let [transform, validate, sanitize] = [self; 3].map(Self::clone);
        argument.rename("renamed");
        argument.map(move |value| transform.note("transform").map(|()| value));
        argument.validate(move |_: &Call, _: &mut Validation<'_>| validate.note("validate"));
        argument.sanitize(move |_| sanitize.note("sanitize"));
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        #[derive(serde::Deserialize)]
        struct Args {
            name: String,
        }
        let (Args { name }, trace) = (field.args()?, self.clone());
        field.wrap(Around(self.clone(), name.clone()));
        field.guard(move |call: &Call| {
            trace.note(format!("guard {name}"))?;
            call.user().map(drop).ok_or_else(Error::unauthenticated)
        });
        Ok(())
    }
}

#[tokio::test]
async fn the_steps_of_a_field_run_in_a_fixed_order() {
    let (trace, sdl) =
        (Trace::default(), r#"type Query { a(x: Int @trace): Int @trace(name: "A") @mock @trace(name: "B") }"#);
    let resolver = trace.clone();
    let mock = Mock::with(move |_| resolver.note("resolve").map(|()| 1));
    let api = without_database().schema(sdl).directive(trace.clone()).mock(mock).test().await;
    let steps = || std::mem::take(&mut *trace.0.lock().unwrap()).join(", ");

    api.query("{ a(x: 5) }").acting_as(1).await.assert_data(json!({ "a": 1 }));
    assert_eq!(
        steps(),
        "guard A, guard B, sanitize, validate, transform, \
         enter A {\"renamed\":5}, enter B {\"renamed\":5}, resolve, leave B, leave A"
    );

    assert_eq!(failures(&api.query("{ a(x: 5) }").await), json!([[["a"], "UNAUTHENTICATED"]]));
    assert_eq!(steps(), "guard A");
}
