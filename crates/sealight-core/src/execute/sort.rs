//! Sorts the objects in a field's values by shape, so that each shape's fields are resolved once for all of them.

use std::{collections::hash_map::Entry, sync::Arc};

use foldhash::HashMap;
use sealight_db::Value;
use sealight_sdl::TypeRef;

use crate::{
    Context, Data, Error, Result,
    error::contained,
    plan::{FieldPlan, ObjectPlan},
    schema::Objects,
};

/// A field's value for one parent, with each object replaced by its place in a group.
pub(super) enum Node {
    Null,
    Failed(Error),
    List(Box<[Node]>),
    Object { group: usize, index: usize },
}

pub(super) struct Batch<'p> {
    pub plan: &'p ObjectPlan,
    pub objects: Vec<Data>,
    /// How often each object will be written. Only a plan with work needs to know.
    pub weights: Vec<u64>,
}

pub(super) struct Sorter<'p> {
    context: &'p Context,
    plan: &'p FieldPlan,
    candidates: &'p Objects,
    batches: Vec<Batch<'p>>,
    /// An object that several parents share is resolved once, or else each level of relations would multiply.
    seen: HashMap<(usize, usize), usize>,
    count: u64,
    most: u64,
}

impl<'p> Sorter<'p> {
    pub(super) fn new(context: &'p Context, plan: &'p FieldPlan, candidates: &'p Objects, most: u64) -> Self {
        Self { context, plan, candidates, batches: Vec::new(), seen: HashMap::default(), count: 0, most }
    }

    /// The batches, and how many objects the response will hold for them. If that is beyond `most`, the nodes are cut.
    pub(super) fn finish(self) -> (Vec<Batch<'p>>, u64) {
        (self.batches, self.count)
    }

    pub(super) fn node(&mut self, value: Data, ty: &TypeRef, weight: u64) -> Node {
        if value.is_null() || self.count > self.most {
            return Node::Null;
        }
        match (ty.nullable(), value) {
            (_, Data::Error(error)) => Node::Failed(error),
            (TypeRef::List(ty), Data::List(items)) => {
                Node::List(items.iter().map(|item| self.node(item.clone(), ty, weight)).collect())
            }
            (TypeRef::List(ty), Data::Value(value)) => match value.unwrap_json() {
                Value::List(items) => {
                    Node::List(items.into_iter().map(|it| self.node(it.into(), ty, weight)).collect())
                }
                _ => Node::Failed(misfit("a list")),
            },
            (TypeRef::List(_), _) => Node::Failed(misfit("a list")),
            (_, object) => self.object(object, weight).unwrap_or_else(Node::Failed),
        }
    }

    fn object(&mut self, object: Data, weight: u64) -> Result<Node> {
        self.count += weight;
        let (plan, object) = match (&self.plan.branches[..], &self.candidates.type_resolver) {
            ([only], None) if self.context.schema().shapes[only.shape].fits(&object) => (&**only, object),
            _ => self.branch(object)?,
        };
        let group = self.batches.iter().position(|batch| std::ptr::eq(batch.plan, plan)).unwrap_or(self.batches.len());
        if group == self.batches.len() {
            self.batches.push(Batch { plan, objects: Vec::new(), weights: Vec::new() });
        }
        let batch = &mut self.batches[group];
        let index = batch.objects.len();
        if plan.has_work {
            match identity(&object).map(|identity| self.seen.entry((group, identity))) {
                Some(Entry::Occupied(known)) => {
                    batch.weights[*known.get()] += weight;
                    return Ok(Node::Object { group, index: *known.get() });
                }
                Some(Entry::Vacant(new)) => drop(new.insert(index)),
                None => {}
            }
            batch.weights.push(weight);
        }
        batch.objects.push(object);
        Ok(Node::Object { group, index })
    }

    /// [`ResolveAbstractType`](https://spec.graphql.org/September2025/#ResolveAbstractType()), and then the shape.
    fn branch(&self, object: Data) -> Result<(&'p ObjectPlan, Data)> {
        let (type_name, object) = match (object, &self.candidates.type_resolver) {
            (Data::Typed(typed), _) => (Some(typed.0.clone()), typed.1.clone()),
            (object, Some(resolve)) => (Some(contained(|| resolve(self.context, &object))?), object),
            (Data::Value(Value::Json(json)), None) if self.plan.branches.len() > 1 => {
                let name = json.get("__typename").and_then(|name| name.as_str());
                let nameless = || Error::internal("JSON for an interface or a union needs a `__typename`");
                (Some(name.ok_or_else(nameless)?.to_owned()), Value::Json(json).into())
            }
            (object, None) => (None, object),
        };
        let shapes = &self.context.schema().shapes;
        let fits = |plan: &&Arc<ObjectPlan>| {
            let shape = &shapes[plan.shape];
            shape.fits(&object) && type_name.as_ref().is_none_or(|name| *name == shape.type_name)
        };
        match (self.plan.branches.iter().find(fits), &object) {
            (Some(plan), _) => Ok((plan, object)),
            (None, Data::Value(_)) if type_name.is_none() => Err(misfit("an object")),
            (None, _) => {
                let (field, ty) = (&self.plan.field, type_name.as_deref().unwrap_or(self.plan.field.ty.name()));
                Err(Error::internal(format!(
                    "`{}.{}` gave an object that cannot be a `{ty}`",
                    field.parent_type, field.name
                )))
            }
        }
    }
}

fn identity(object: &Data) -> Option<usize> {
    match object {
        Data::Row(row) => Some(row.identity()),
        Data::Record(parts) => Some(parts.as_ptr().addr()),
        _ => None,
    }
}

pub(super) fn misfit(expected: &str) -> Error {
    Error::new(format!("The value is not {expected}.")).with_code("BAD_RESULT")
}
