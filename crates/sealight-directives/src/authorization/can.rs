//! `@can` and its five forms, which differ in the rows that they ask a policy about.

use std::sync::Arc;

use sealight_core::{Directive, FieldBinder, Input, Restriction, Result};
use sealight_db::Model;
use sealight_sdl::Fault;

use super::{
    check::{Check, Refusal, Subject},
    policy::Policy,
    subjects::{Found, Matching, models_of},
};
use crate::literal::literal;

const FIND: &str = r#"
  "Whether a key that finds no row is an error. If not, `scopes` has no effect." findOrFail: Boolean! = true"#;
const SCOPES: &str = r#"
  "Scopes of the model that narrow the rows." scopes: [String!]"#;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// Whichever the arguments choose.
    Any,
    Find,
    Model,
    Query,
    Resolved,
    Root,
}

pub(crate) struct Can(Form, String);

#[derive(Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Args {
    ability: String,
    action: String,
    find: Option<String>,
    find_or_fail: bool,
    query: bool,
    resolved: bool,
    root: bool,
}

impl Can {
    pub(crate) fn new(form: Form) -> Self {
        let (name, about, own): (_, _, &[_]) = match form {
            Form::Find => (
                "canFind",
                "the rows whose keys an argument holds",
                &[
                    r#""The argument, as the resolver gets it. Dots lead into input objects." find: String!"#,
                    FIND,
                    SCOPES,
                ],
            ),
            Form::Model => ("canModel", "the model as a whole", &[]),
            Form::Query => ("canQuery", "the rows that the field's filters find", &[SCOPES]),
            Form::Resolved => ("canResolved", "the rows that the field gives", &[]),
            Form::Root => ("canRoot", "the field's parent", &[]),
            Form::Any => (
                "can",
                "the model as a whole, or about the rows that one of `find`, `query`, `resolved` and `root` chooses",
                &[
                    r#""Acts as `@canFind`." find: String "Acts as `@canQuery`." query: Boolean! = false
                    "Acts as `@canResolved`." resolved: Boolean! = false "Acts as `@canRoot`." root: Boolean! = false"#,
                    FIND,
                    SCOPES,
                ],
            ),
        };
        let definition = format!(
            r#""Asks a policy about {about}."
            directive @{name}(
              "The name of the policy." ability: String!
              {}
              "The model, if it is not that of the field." model: String
              "A value that the policy can read." args: Literal
              "Has no effect: a policy can always read the field's arguments." injectArgs: Boolean! = false
              "What the client gets on a refusal." action: CanAction! = EXCEPTION_PASS
              "The value for `RETURN_VALUE`." returnValue: Literal
            ) repeatable on FIELD_DEFINITION

            enum CanAction {{
              "The policy's own error." EXCEPTION_PASS
              "A plain refusal, also in place of any other error of the check." EXCEPTION_NOT_AUTHORIZED
              "No error, but `returnValue`." RETURN_VALUE
            }}
            "Any constant value." scalar Literal"#,
            own.concat()
        );
        Self(form, definition)
    }

    fn form(&self, args: &Args) -> Result<Form, Fault> {
        let chosen = [
            (args.find.is_some(), Form::Find),
            (args.query, Form::Query),
            (args.resolved, Form::Resolved),
            (args.root, Form::Root),
        ];
        match chosen.iter().filter(|(is_chosen, _)| *is_chosen).collect::<Vec<_>>()[..] {
            [] => Ok(self.0),
            [(_, form)] => Ok(*form),
            _ => Err(Fault::new("give only one of `find`, `query`, `resolved` and `root`")),
        }
    }
}

impl Directive for Can {
    fn definition(&self) -> &str {
        &self.1
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Field)
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let args: Args = field.args()?;
        let form = self.form(&args)?;
        let models = if form == Form::Root { vec![field.parent_model()?.clone()] } else { models_of(field)? };
        let policy = |model: &Model| Ok((model.clone(), Policy::named(field, model, &args.ability)?));
        let policies = models.iter().map(policy).collect::<Result<Vec<_>, Fault>>()?;
        let (model, needs_row) = (&policies[0].0, policies[0].1.needs_row);
        let has_id = field.arguments().iter().any(|slot| slot.name() == "id");
        let subject = match form {
            Form::Root => Subject::Parent,
            Form::Resolved if field.parent_type().name == field.document().mutation_name() => {
                return Err(Fault::new("a mutation would have run before its result is checked").help("use `@canFind`"));
            }
            Form::Resolved => Subject::Result,
            _ if models.len() > 1 => {
                return Err(Fault::new("the field has several models").help("name one with `model`"));
            }
            Form::Find => Subject::Found(Found::bind(field, model, args.find.unwrap_or_default(), args.find_or_fail)?),
            Form::Query => Subject::Matching(Matching::bind(field, model)?),
            _ if !needs_row => Subject::Model,
            // Before Lighthouse 4, an argument `id` found the row.
            Form::Any if has_id => Subject::Found(Found::bind(field, model, "id".into(), args.find_or_fail)?),
            _ => {
                return Err(Fault::new(format!("the policy `{}` needs a row, and here there is none", args.ability))
                    .help("register it with `model_policy`, or use `@canFind`, `@canQuery` or `@canResolved`"));
            }
        };
        let refusal = match args.action.as_str() {
            "RETURN_VALUE" => {
                Refusal::Value(literal(field.directive(), "returnValue").unwrap_or(Input::NULL).to_value().into())
            }
            "EXCEPTION_NOT_AUTHORIZED" => Refusal::Plain,
            _ => Refusal::AsItIs,
        };
        let fixed = Arc::new(literal(field.directive(), "args").unwrap_or(Input::NULL));
        field.wrap(Check { subject, policies, fixed, refusal });
        Ok(())
    }
}
