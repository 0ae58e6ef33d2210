//! The steps between coercion and the resolver: sanitize, validate, transform, then spread, rename and drop.

use std::ops::Range;

use futures_util::future::BoxFuture;
use sealight_db::Value;

use super::{Argument, Arguments, Input, validate};
use crate::{
    Call, Result,
    schema::{InputId, Inputs, Placement},
};

pub(crate) async fn prepare(call: &mut Call, mut arguments: Arguments) -> Result<()> {
    let (field, inputs) = (call.field(), &call.schema().inputs);
    field.sanitizers.iter().try_for_each(|sanitize| sanitize(&mut arguments))?;
    sanitize(inputs, &mut arguments)?;
    let checks = validate::Checks::find(inputs, field, &arguments);
    if !checks.is_empty() {
        arguments = Box::pin(checks.run(call, arguments)).await?;
    }
    for argument in arguments.iter_mut().filter(|argument| needs_transforming(inputs, argument)) {
        transform(call, argument).await?;
    }
    place(inputs, &mut arguments);
    call.set_arguments(arguments);
    Ok(())
}

fn each_object<'i>(input: &'i mut Input, visit: &mut dyn FnMut(&'i mut Arguments)) {
    match input {
        Input::Value(_) | Input::Row(_) => {}
        Input::List(items) => items.iter_mut().for_each(|item| each_object(item, visit)),
        Input::Object(fields) => visit(fields),
    }
}

fn objects(input: &mut Input) -> Vec<&mut Arguments> {
    let mut objects = Vec::new();
    each_object(input, &mut |object| objects.push(object));
    objects
}

fn sanitize(inputs: &Inputs, arguments: &mut Arguments) -> Result<()> {
    for Argument { value, id, .. } in arguments.iter_mut() {
        objects(value).into_iter().try_for_each(|object| sanitize(inputs, object))?;
        id.iter().flat_map(|id| &inputs.all[*id].sanitizers).try_for_each(|sanitize| sanitize(value))?;
    }
    Ok(())
}

fn needs_transforming(inputs: &Inputs, argument: &Argument) -> bool {
    fn inside(inputs: &Inputs, input: &Input) -> bool {
        match input {
            Input::Value(_) | Input::Row(_) => false,
            Input::List(items) => items.iter().any(|item| inside(inputs, item)),
            Input::Object(fields) => fields.iter().any(|field| needs_transforming(inputs, field)),
        }
    }
    argument.id.is_some_and(|id| !inputs.all[id].transformers.is_empty()) || inside(inputs, &argument.value)
}

fn transform<'t>(call: &'t Call, argument: &'t mut Argument) -> BoxFuture<'t, Result<()>> {
    Box::pin(async move {
        let inputs = &call.schema().inputs;
        for object in objects(&mut argument.value) {
            for field in object.iter_mut() {
                if needs_transforming(inputs, field) {
                    transform(call, field).await?;
                }
            }
        }
        for transformer in argument.id.map_or(&[][..], |id| &inputs.all[id].transformers) {
            let value = std::mem::replace(&mut argument.value, Input::NULL);
            argument.value = transformer.transform(call, value).await?;
        }
        Ok(())
    })
}

/// Two entries may end under one name. Both stay, because each may bring a filter, and the later one is the value.
fn place(inputs: &Inputs, arguments: &mut Arguments) {
    let mut placed = Vec::with_capacity(arguments.0.len());
    for mut argument in std::mem::take(&mut arguments.0) {
        each_object(&mut argument.value, &mut |object| place(inputs, object));
        match (argument.id.map(|id| &inputs.all[id].placement), argument.value) {
            (Some(Placement::Spread), Input::Object(fields)) => placed.extend(fields.0),
            (Some(Placement::Spread | Placement::Dropped), _) => {}
            (Some(Placement::Under(name)), value) => placed.push(Argument { name: name.clone(), value, ..argument }),
            (None, value) => placed.push(Argument { value, ..argument }),
        }
    }
    arguments.0 = placed;
}

/// Sets the value at `path`, in place of whatever the client sent there. `ids` define the entries of `arguments`.
pub(crate) fn inject(inputs: &Inputs, ids: Range<InputId>, arguments: &mut Arguments, path: &[&str], value: &Value) {
    let Some((name, rest)) = path.split_first() else { return };
    let defined: Vec<_> = inputs.placed(ids).into_iter().filter(|(_, it)| ***it == **name).map(|(id, _)| id).collect();
    let inner = defined.first().and_then(|id| inputs.object_of(*id)).map_or(0..0, |object| object.fields.clone());
    let reaches_items = rest.first() == Some(&"*");
    if reaches_items && arguments.get(name).is_none() {
        return;
    }
    arguments.entry(name);
    for entry in arguments.iter_mut().filter(|entry| *entry.name == **name) {
        // With its definition, an injected value filters as the client's would have.
        entry.id = entry.id.or(defined.first().copied());
        entry.is_injected = true;
        let rest = &rest[usize::from(reaches_items)..];
        match &mut entry.value {
            Input::List(items) if reaches_items && rest.is_empty() => items.fill(value.clone().into()),
            other if !reaches_items && rest.is_empty() => *other = value.clone().into(),
            other @ Input::Value(_) if !reaches_items => *other = Input::Object(Arguments::default()),
            _ => {}
        }
        each_object(&mut entry.value, &mut |object| inject(inputs, inner.clone(), object, rest, value));
    }
}
