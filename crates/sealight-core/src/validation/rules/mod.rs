//! The [validation rules](https://spec.graphql.org/September2025/#sec-Validation) that async-graphql lacks or gets
//! wrong. They take a document that has been measured and whose structure is valid.

mod field_selection_merging;
mod introspection_fields;
mod single_root_field;
mod values_of_correct_type;
mod variable_definitions;
mod variable_usages;

use async_graphql_parser::types::{ExecutableDocument, OperationType, Selection, SelectionSet};
use async_graphql_value::Name;
use foldhash::{HashMap, HashSet};
use sealight_sdl::TypeDef;

use self::{field_selection_merging::Merging, values_of_correct_type::Values, variable_usages::Usage};
use super::{DocumentLimits, RequestFault, ScalarCheck, expand::expand, fault::Faults, schema::Schema};

pub(super) fn check(
    schema: &Schema,
    document: &ExecutableDocument,
    limits: DocumentLimits,
    scalars: &ScalarCheck<'_>,
) -> Result<(), Vec<RequestFault>> {
    let mut faults = Faults::default();

    // Each literal is judged once, however often its fragment is spread.
    let mut fragments = HashMap::default();
    for (name, fragment) in &document.fragments {
        let Some(parent) = schema.ty(&fragment.node.type_condition.node.on.node) else { continue };
        let mut values = Values::new(schema, scalars, &mut faults);
        fragments.insert(name, Body::read(schema, parent, &fragment.node.selection_set.node, &mut values));
    }

    let mut merging = Merging::new(schema, limits);
    for (_, operation) in document.operations.iter() {
        let Some(root) = schema.root(operation.node.ty) else { continue };
        let set = &operation.node.selection_set.node;

        let body = Body::read(schema, root, set, &mut Values::new(schema, scalars, &mut faults));
        let definitions = variable_definitions::check(schema, &operation.node, scalars, &mut faults);
        variable_usages::check(operation.pos, &definitions, body.usages(&fragments), &mut faults);

        let fields = expand(schema, document, root, set);
        merging.check(&fields, operation.pos, &mut faults);
        introspection_fields::check(&fields, &mut faults);
        if operation.node.ty == OperationType::Subscription {
            single_root_field::check(root, &fields, operation.pos, &mut faults);
        }
    }
    faults.finish()
}

/// What an operation or fragment refers to.
#[derive(Default)]
struct Body<'a> {
    usages: Vec<Usage<'a>>,
    spreads: Vec<&'a Name>,
}

impl<'a> Body<'a> {
    /// Shows every argument to `values` on the way.
    fn read(schema: &'a Schema, parent: &'a TypeDef, set: &'a SelectionSet, values: &mut Values<'a, '_>) -> Self {
        let mut body = Self::default();
        body.visit(schema, parent, set, values);
        body.usages = values.take_usages();
        body
    }

    fn visit(&mut self, schema: &'a Schema, parent: &'a TypeDef, set: &'a SelectionSet, values: &mut Values<'a, '_>) {
        for selection in &set.items {
            for directive in selection.node.directives() {
                if let Some(definition) = schema.directive(&directive.node.name.node) {
                    values.arguments(&definition.arguments, &directive.node.arguments);
                }
            }
            match &selection.node {
                Selection::Field(field) => {
                    let Some(definition) = schema.field(parent, &field.node.name.node) else { continue };
                    values.arguments(&definition.arguments, &field.node.arguments);
                    if let Some(ty) = schema.ty(definition.ty.name()) {
                        self.visit(schema, ty, &field.node.selection_set.node, values);
                    }
                }
                Selection::FragmentSpread(spread) => self.spreads.push(&spread.node.fragment_name.node),
                Selection::InlineFragment(inline) => {
                    let condition = inline.node.type_condition.as_ref().and_then(|it| schema.ty(&it.node.on.node));
                    self.visit(schema, condition.unwrap_or(parent), &inline.node.selection_set.node, values);
                }
            }
        }
    }

    /// The usages in this body and in every fragment that it reaches.
    fn usages<'b>(&'b self, fragments: &'b HashMap<&'a Name, Self>) -> impl Iterator<Item = &'b Usage<'a>> {
        let mut seen = HashSet::default();
        let mut waiting = vec![self];
        let bodies = std::iter::from_fn(move || {
            let body = waiting.pop()?;
            waiting
                .extend(body.spreads.iter().filter(|name| seen.insert(**name)).filter_map(|name| fragments.get(name)));
            Some(body)
        });
        bodies.flat_map(|body| &body.usages)
    }
}
