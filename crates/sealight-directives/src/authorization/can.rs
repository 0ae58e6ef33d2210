//! `@can` and its five forms, which differ in the rows that they ask a policy about.

use std::sync::Arc;

use sealight_core::{Call, Data, Directive, Error, FieldBinder, Input, Next, Result, Wrapper};
use sealight_db::{Model, Row};
use sealight_sdl::Fault;

use super::{
    policy::{Policy, PolicyCall},
    subjects::{Found, Matching, models_of, rows_in},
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

#[allow(clippy::large_enum_variant, reason = "a field has one, for the life of the schema")]
enum Subject {
    Model,
    Found(Found),
    Matching(Matching),
    Parent,
    Result,
}

enum Refusal {
    AsItIs,
    Plain,
    Value(Data),
}

struct Check {
    subject: Subject,
    policies: Vec<(Model, Arc<Policy>)>,
    fixed: Arc<Input>,
    refusal: Refusal,
}

impl Wrapper for Check {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        match &self.subject {
            Subject::Parent => self.for_allowed_parents(call, next).await,
            Subject::Result => {
                let mut values = next.run(call.clone()).await?;
                for (call, value) in call.each().zip(&mut values) {
                    let mut rows = Vec::new();
                    rows_in(value, &mut rows)?;
                    if let Err(error) = self.ask(&call, &rows).await {
                        *value = match self.refused(error) {
                            // Only an error undoes what a write below a mutation's field has done by now.
                            Data::Value(_) if call.db().is_in_transaction() => Data::Error(Error::forbidden()),
                            refusal => refusal,
                        };
                    }
                }
                Ok(values)
            }
            _ => match self.ask_beforehand(&call).await {
                Ok(()) => next.run(call).await,
                // The write is run again, and then so is this check.
                Err(error) if error.extensions().get("code").is_some_and(|code| code == "CONFLICT") => Err(error),
                Err(error) => Ok(call.for_all(self.refused(error))),
            },
        }
    }
}

impl Check {
    async fn ask_beforehand(&self, call: &Call) -> Result<()> {
        let rows = match &self.subject {
            Subject::Found(found) => found.rows(call).await?,
            Subject::Matching(matching) => matching.rows(call).await?,
            _ => return self.policies[0].1.check(self.policy_call(call), None).await,
        };
        self.ask(call, &rows.iter().collect::<Vec<_>>()).await
    }

    async fn for_allowed_parents(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        let (mut refusals, mut allowed) = (Vec::new(), Vec::new());
        for own in call.each() {
            let refusal = self.ask(&own, &own.rows()?).await.err();
            allowed.extend(own.parents().iter().filter(|_| refusal.is_none()).cloned());
            refusals.push(refusal.map(|error| self.refused(error)));
        }
        let mut values = next.run(call.with_parents(allowed)).await?.into_iter();
        Ok(refusals.into_iter().filter_map(|refusal| refusal.or_else(|| values.next())).collect())
    }

    async fn ask(&self, call: &Call, rows: &[&Row]) -> Result<()> {
        for row in rows {
            let policy = self.policies.iter().find(|(model, _)| model == row.model());
            let (_, policy) =
                policy.ok_or_else(|| Error::internal(format!("no policy covers `{}`", row.model().name())))?;
            policy.check(self.policy_call(call), Some(row)).await?;
        }
        Ok(())
    }

    fn policy_call(&self, call: &Call) -> PolicyCall {
        PolicyCall { call: call.clone(), fixed: self.fixed.clone() }
    }

    fn refused(&self, error: Error) -> Data {
        if error.is_internal() && !matches!(self.refusal, Refusal::AsItIs) {
            tracing::error!(%error, "a policy failed");
        }
        match &self.refusal {
            Refusal::AsItIs => Data::Error(error),
            Refusal::Plain => Data::Error(Error::forbidden()),
            Refusal::Value(value) => value.clone(),
        }
    }
}
