//! The outline of a document: its names and positions, without variables, values or shared response keys.

use async_graphql_parser::{
    Pos, Positioned,
    types::{
        Directive, DocumentOperations, ExecutableDocument, Field, FragmentDefinition, FragmentSpread, InlineFragment,
        OperationDefinition, OperationType, Selection, SelectionSet,
    },
};
use async_graphql_value::{Name, Value};

use super::SUBSCRIPTION_ROOT;

type Argument = (Positioned<Name>, Positioned<Value>);

pub(super) fn outline(document: &ExecutableDocument) -> ExecutableDocument {
    let mut outliner = Outliner { fields: 0 };
    let operations = match &document.operations {
        DocumentOperations::Single(operation) => DocumentOperations::Single(outliner.operation(operation)),
        DocumentOperations::Multiple(operations) => DocumentOperations::Multiple(
            operations.iter().map(|(name, operation)| (name.clone(), outliner.operation(operation))).collect(),
        ),
    };
    let fragments = document.fragments.iter().map(|(name, fragment)| (name.clone(), outliner.fragment(fragment)));
    ExecutableDocument { operations, fragments: fragments.collect() }
}

struct Outliner {
    /// How many fields have been given a response key of their own.
    fields: usize,
}

impl Outliner {
    fn operation(&mut self, operation: &Positioned<OperationDefinition>) -> Positioned<OperationDefinition> {
        let mut selection_set = self.selection_set(&operation.node.selection_set);
        if operation.node.ty == OperationType::Subscription {
            selection_set = lone_field(SUBSCRIPTION_ROOT, selection_set, operation.pos);
        }
        operation.position_node(OperationDefinition {
            ty: operation.node.ty,
            variable_definitions: Vec::new(),
            directives: directives(&operation.node.directives),
            selection_set,
        })
    }

    fn fragment(&mut self, fragment: &Positioned<FragmentDefinition>) -> Positioned<FragmentDefinition> {
        fragment.position_node(FragmentDefinition {
            type_condition: fragment.node.type_condition.clone(),
            directives: directives(&fragment.node.directives),
            selection_set: self.selection_set(&fragment.node.selection_set),
        })
    }

    fn selection_set(&mut self, set: &Positioned<SelectionSet>) -> Positioned<SelectionSet> {
        let items = set.node.items.iter().map(|item| item.position_node(self.selection(&item.node))).collect();
        set.position_node(SelectionSet { items })
    }

    fn selection(&mut self, selection: &Selection) -> Selection {
        let directives = directives(selection.directives());
        match selection {
            // async-graphql ignores all that `__typename` carries. A fragment takes the same directives as a field.
            Selection::Field(field) if field.node.name.node == "__typename" => {
                let inline = InlineFragment { type_condition: None, directives, selection_set: Positioned::default() };
                Selection::InlineFragment(field.position_node(inline))
            }
            Selection::Field(field) => {
                self.fields += 1;
                Selection::Field(field.position_node(Field {
                    alias: Some(field.position_node(Name::new(self.fields.to_string()))),
                    name: field.node.name.clone(),
                    arguments: field.node.arguments.iter().map(argument).collect(),
                    directives,
                    selection_set: self.selection_set(&field.node.selection_set),
                }))
            }
            Selection::FragmentSpread(spread) => Selection::FragmentSpread(
                spread.position_node(FragmentSpread { fragment_name: spread.node.fragment_name.clone(), directives }),
            ),
            Selection::InlineFragment(inline) => Selection::InlineFragment(inline.position_node(InlineFragment {
                type_condition: inline.node.type_condition.clone(),
                directives,
                selection_set: self.selection_set(&inline.node.selection_set),
            })),
        }
    }
}

fn lone_field(name: &str, selection_set: Positioned<SelectionSet>, pos: Pos) -> Positioned<SelectionSet> {
    let name = Positioned::new(Name::new(name), pos);
    let field = Field { alias: None, name, arguments: Vec::new(), directives: Vec::new(), selection_set };
    let items = vec![Positioned::new(Selection::Field(Positioned::new(field, pos)), pos)];
    Positioned::new(SelectionSet { items }, pos)
}

fn directives(directives: &[Positioned<Directive>]) -> Vec<Positioned<Directive>> {
    let outline =
        |it: &Directive| Directive { name: it.name.clone(), arguments: it.arguments.iter().map(argument).collect() };
    directives.iter().map(|directive| directive.position_node(outline(&directive.node))).collect()
}

/// Only async-graphql's own arguments have real types: `name` is a string, `if` and `includeDeprecated` are booleans.
fn argument((name, value): &Argument) -> Argument {
    let stand_in = if name.node == "name" { Value::String(String::new()) } else { Value::Boolean(true) };
    (name.clone(), value.position_node(stand_in))
}
