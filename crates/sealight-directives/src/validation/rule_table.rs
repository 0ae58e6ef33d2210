//! Rules for the fields of an input, written in Rust as a Lighthouse validator class lists them.

use sealight_core::{Binder, Call, Result, Validation};
use sealight_rules::{Path, Segment};
use sealight_sdl::{Fault, InputDef};

use super::{
    checker::{self, Checker},
    items_at, list_depth,
};

/// Laravel's string rules by field, for `@validator`. They are checked when the schema is built.
///
/// ```
/// # use sealight_directives::RuleTable;
/// let rules = RuleTable::new()
///     .field("email", ["email", "unique:users,email,[id]"])
///     .field("posts.create.*.title", ["min:3"])
///     .message("email", "unique", "That address is taken.");
/// ```
#[derive(Clone, Debug, Default)]
pub struct RuleTable {
    fields: Vec<(String, Vec<String>)>,
    messages: Vec<[String; 3]>,
    attributes: Vec<[String; 2]>,
}

impl RuleTable {
    /// A table without rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the rules of a field. Dots lead into input objects, and `*` to each item of a list.
    #[must_use]
    pub fn field(mut self, path: &str, rules: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.fields.push((path.into(), rules.into_iter().map(Into::into).collect()));
        self
    }

    /// Replaces the message of one rule of a field.
    #[must_use]
    pub fn message(mut self, path: &str, rule: &str, message: &str) -> Self {
        self.messages.push([path, rule, message].map(Into::into));
        self
    }

    /// Sets what messages call a field.
    #[must_use]
    pub fn attribute(mut self, path: &str, name: &str) -> Self {
        self.attributes.push([path, name].map(Into::into));
        self
    }

    /// `inputs` are the arguments or input fields that the paths start from.
    pub(super) fn bind(&self, binder: &Binder<'_>, inputs: &[InputDef]) -> Result<BoundTable, Fault> {
        if let Some([path, ..]) = self.messages.iter().find(|[path, ..]| self.fields.iter().all(|(own, _)| own != path))
        {
            let fault = Fault::new(format!("the validator has a message for `{path}`, but no rules"));
            return Err(fault.suggest(path, self.fields.iter().map(|(own, _)| own)));
        }
        let mut bound = Vec::new();
        for (path, rules) in &self.fields {
            let (name, siblings) = find(binder, inputs, path)?;
            let Some(mut rules) = checker::parse(binder, rules, binder.directive().name.span()) else { continue };
            checker::check_siblings(&rules, name, siblings)?;
            for [_, rule, message] in self.messages.iter().filter(|[own, ..]| own == path) {
                rules = rules.message(rule, message).map_err(|error| Fault::new(error.to_string()))?;
            }
            for [_, name] in self.attributes.iter().filter(|[own, _]| own == path) {
                rules = rules.attribute(name.clone());
            }
            bound.push((path.split('.').map(Into::into).collect(), Checker::bind(binder, rules, &[name])?));
        }
        Ok(BoundTable(bound))
    }
}

/// The name of the field at the end of the path, and the fields beside it.
fn find<'p, 'b>(
    binder: &Binder<'b>,
    mut inputs: &'b [InputDef],
    path: &'p str,
) -> Result<(&'p str, &'b [InputDef]), Fault> {
    let fault = |reason: String| Fault::new(format!("the validator has rules for `{path}`, but {reason}"));
    let (mut last, mut siblings, mut lists) = (path, inputs, 0);
    for step in path.split('.') {
        match (step, lists) {
            ("*", 0) => return Err(fault(format!("`{last}` is not a list"))),
            ("*", _) => lists -= 1,
            (_, 1..) => return Err(fault(format!("`{last}` is a list")).help("reach its items with `*`")),
            (name, 0) => {
                let input = inputs.iter().find(|input| input.name == name).ok_or_else(|| {
                    fault(format!("there is no `{name}`")).suggest(name, inputs.iter().map(|input| &input.name))
                })?;
                (last, siblings, lists) = (name, inputs, list_depth(&input.ty));
                inputs = binder.document().types.get(input.ty.name().as_str()).map_or(&[][..], |ty| &ty.inputs);
            }
        }
    }
    Ok((last, siblings))
}

pub(super) struct BoundTable(Vec<(Vec<String>, Checker)>);

impl BoundTable {
    pub(super) async fn check(&self, call: &Call, validation: &mut Validation<'_>, objects: &[Path]) -> Result<()> {
        for (steps, checker) in &self.0 {
            let step = |paths: Vec<Path>, step: &String| match step.as_str() {
                "*" => items_at(validation, &paths),
                _ => paths.into_iter().map(|path| [path, vec![Segment::Key(step.clone())]].concat()).collect(),
            };
            let paths = steps.iter().fold(objects.to_vec(), step);
            checker.check(call, validation, &paths).await?;
        }
        Ok(())
    }
}
