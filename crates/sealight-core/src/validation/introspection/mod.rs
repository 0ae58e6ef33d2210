//! Answers [`__schema` and `__type`](https://spec.graphql.org/September2025/#sec-Schema-Introspection) from the
//! schema's document.
//!
//! async-graphql's answers cannot be bounded in size. They also omit unreachable types and an interface's interfaces,
//! and cannot show a field that is stricter than its interface's.

mod element;
mod selection;

use async_graphql::Variables;
use async_graphql_parser::{
    Positioned,
    types::{ExecutableDocument, Field, OperationDefinition},
};
use async_graphql_value::ConstValue;
use indexmap::IndexMap;

use self::{
    element::{Element, Resolved},
    selection::{Collector, Selected},
};
use super::{RequestFault, schema::Schema};

/// An answer may take this many bytes, and [`SCHEMAS_PER_ANSWER`] times the bulk of the schema.
const BASE_BYTES: usize = 1 << 20;
const SCHEMAS_PER_ANSWER: usize = 4;
/// An operation with more introspection keys than this divides that many allowances among them.
const FULL_ANSWERS: usize = 2;
/// What a value costs besides its key and text.
const BYTES_PER_VALUE: usize = 16;

pub(super) fn answer(
    schema: &Schema,
    document: &ExecutableDocument,
    operation: &OperationDefinition,
    fields: &[Positioned<Field>],
    variables: &Variables,
) -> Result<ConstValue, RequestFault> {
    let Some(first) = fields.first() else { return Ok(ConstValue::Null) };
    let collector = Collector::new(document, operation, variables);
    let element = match (first.node.name.node.as_str(), collector.argument(&first.node, "name")) {
        ("__schema", _) => Some(Element::Schema),
        (_, Some(ConstValue::String(name))) => Element::named(schema, &name),
        _ => return Err(RequestFault::new("The argument \"name\" of \"__type\" must be a string.", [first.pos])),
    };
    let Some(element) = element else { return Ok(ConstValue::Null) };

    let allowance = BASE_BYTES + SCHEMAS_PER_ANSWER * schema.bulk();
    let limit = allowance * FULL_ANSWERS / collector.introspection_keys(operation).max(FULL_ANSWERS);
    let selection = collector.children(fields.iter().map(|field| &field.node));
    Writer { schema, bytes_left: limit }.object(element, &selection).ok_or_else(|| {
        RequestFault::new(format_args!("The answer exceeds the introspection limit of {limit} bytes."), [first.pos])
    })
}

/// Builds an answer. Its methods give `None` once the bytes have run out.
struct Writer<'a> {
    schema: &'a Schema,
    bytes_left: usize,
}

impl<'a> Writer<'a> {
    fn object(&mut self, element: Element<'a>, selection: &[Selected<'_>]) -> Option<ConstValue> {
        self.spend(0)?;
        let mut object = IndexMap::with_capacity(selection.len());
        for field in selection {
            self.spend(field.key.len())?;
            let value = match element.resolve(self.schema, field.name, field.include_deprecated) {
                Resolved::Leaf(value) => {
                    if let ConstValue::String(text) = &value {
                        self.spend(text.len())?;
                    }
                    value
                }
                Resolved::One(element) => self.object(element, &field.children)?,
                Resolved::Many(elements) => ConstValue::List(
                    elements.into_iter().map(|element| self.object(element, &field.children)).collect::<Option<_>>()?,
                ),
            };
            object.insert(field.key.clone(), value);
        }
        Some(ConstValue::Object(object))
    }

    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.bytes_left = self.bytes_left.checked_sub(BYTES_PER_VALUE + bytes)?;
        Some(())
    }
}
