//! Runs each validator once, over all the places where its argument occurs.

use std::{collections::BTreeMap, ops::Range};

use indexmap::IndexMap;
use sealight_rules::{Path, Segment, dotted};
use serde_json::Value as Json;

use super::{Arguments, Input};
use crate::{
    Call, Error, Result,
    directive::hooks::DynValidator,
    schema::{Field, InputId, InputObject, Inputs},
};

/// What a [`Validator`](crate::Validator) looks at, and where it reports.
#[derive(Debug)]
pub struct Validation<'v> {
    arguments: &'v Json,
    paths: &'v [Path],
    findings: &'v mut Findings,
}

#[derive(Debug, Default)]
struct Findings {
    failures: IndexMap<String, Vec<String>>,
    excluded: Vec<Path>,
    replaced: Vec<(Path, Input)>,
}

impl<'v> Validation<'v> {
    /// All the arguments of the field, under the names that the client used.
    pub fn arguments(&self) -> &'v Json {
        self.arguments
    }

    /// Each place in the arguments that this validator is for, whether or not a value was sent there.
    pub fn paths(&self) -> &'v [Path] {
        self.paths
    }

    /// The same validation for other places, to hand on to another validator.
    pub fn at<'p>(&'p mut self, paths: &'p [Path]) -> Validation<'p> {
        Validation { arguments: self.arguments, paths, findings: self.findings }
    }

    /// The value at a place, unless it is absent.
    pub fn value(&self, path: &[Segment]) -> Option<&'v Json> {
        path.iter().try_fold(self.arguments, |value, segment| match segment {
            Segment::Key(key) => value.get(key),
            Segment::Index(index) => value.get(index),
        })
    }

    /// Tells the client what is wrong at a place. The field is not resolved.
    pub fn fail(&mut self, path: &[Segment], message: impl Into<String>) {
        self.findings.failures.entry(dotted(path)).or_default().push(message.into());
    }

    /// Hands the resolver what the validator has looked up, in place of the value that was sent.
    pub fn replace(&mut self, path: Path, value: Input) {
        self.findings.replaced.push((path, value));
    }

    /// Keeps the value at a place from the resolver.
    pub fn exclude(&mut self, path: Path) {
        self.findings.excluded.push(path);
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Input(InputId),
    /// An input object, by its first field.
    Object(InputId),
    Field,
}

type Validators = [Box<dyn DynValidator>];

pub(super) struct Checks<'s> {
    inputs: &'s Inputs,
    due: BTreeMap<Owner, (&'s Validators, Vec<Path>)>,
}

impl<'s> Checks<'s> {
    pub(super) fn find(inputs: &'s Inputs, field: &'s Field, arguments: &Arguments) -> Self {
        let mut checks = Self { inputs, due: BTreeMap::new() };
        checks.fields(field.arguments.clone(), arguments, &mut Vec::new());
        checks.add(Owner::Field, &field.validators, &[]);
        checks
    }

    pub(super) fn is_empty(&self) -> bool {
        self.due.is_empty()
    }

    fn add(&mut self, owner: Owner, validators: &'s Validators, path: &[Segment]) {
        if !validators.is_empty() {
            self.due.entry(owner).or_insert((validators, Vec::new())).1.push(path.to_vec());
        }
    }

    fn fields(&mut self, ids: Range<InputId>, arguments: &Arguments, path: &mut Path) {
        for id in ids {
            let (input, object) = (&self.inputs.all[id], self.inputs.object_of(id));
            if input.validators.is_empty() && object.is_none() {
                continue;
            }
            path.push(Segment::Key(input.name.to_string()));
            self.add(Owner::Input(id), &input.validators, path);
            if let (Some(object), Some(value)) = (object, arguments.get(&input.name)) {
                self.objects(object, value, path);
            }
            path.pop();
        }
    }

    fn objects(&mut self, object: &'s InputObject, value: &Input, path: &mut Path) {
        match value {
            Input::Value(_) | Input::Row(_) => {}
            Input::List(items) => {
                for (index, item) in items.iter().enumerate() {
                    path.push(Segment::Index(index));
                    self.objects(object, item, path);
                    path.pop();
                }
            }
            Input::Object(fields) => {
                self.add(Owner::Object(object.fields.start), &object.validators, path);
                self.fields(object.fields.clone(), fields, path);
            }
        }
    }

    /// Returns the arguments without those that a validator excluded.
    pub(super) async fn run(self, call: &Call, arguments: Arguments) -> Result<Arguments> {
        let (json, mut findings) = (arguments.to_json(), Findings::default());
        let mut call = call.clone();
        call.set_arguments(arguments.clone());
        for (validators, paths) in self.due.values() {
            for validator in *validators {
                let mut validation = Validation { arguments: &json, paths, findings: &mut findings };
                validator.validate(&call, &mut validation).await?;
            }
        }
        if !findings.failures.is_empty() {
            let message = format!("The arguments of \"{}\" are not valid.", call.field_name());
            let failures = Json::from_iter(findings.failures);
            return Err(Error::new(message).with_code("VALIDATION_FAILED").with_extension("validation", failures));
        }
        let mut arguments = Input::Object(arguments);
        for (path, value) in findings.replaced {
            if let Some(sent) = place(&mut arguments, &path) {
                *sent = value;
            }
        }
        // Later items go first, so that the positions of the earlier ones hold.
        findings.excluded.sort();
        findings.excluded.dedup();
        findings.excluded.iter().rev().for_each(|path| remove(&mut arguments, path));
        Ok(if let Input::Object(arguments) = arguments { arguments } else { Arguments::default() })
    }
}

fn place<'i>(input: &'i mut Input, path: &[Segment]) -> Option<&'i mut Input> {
    path.iter().try_fold(input, |input, segment| match (input, segment) {
        (Input::Object(fields), Segment::Key(key)) => fields.get_mut(key),
        (Input::List(items), Segment::Index(index)) => items.get_mut(*index),
        _ => None,
    })
}

fn remove(input: &mut Input, path: &[Segment]) {
    let Some((last, above)) = path.split_last() else { return };
    match (place(input, above), last) {
        (Some(Input::Object(fields)), Segment::Key(key)) => drop(fields.remove(key)),
        (Some(Input::List(items)), Segment::Index(index)) if *index < items.len() => drop(items.remove(*index)),
        _ => {}
    }
}
