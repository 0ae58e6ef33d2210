//! Measures a document as if its fragments were expanded, without expanding them.
//!
//! This also settles the rules without which there is no expansion:
//! [Fragment Spread Target Defined](https://spec.graphql.org/September2025/#sec-Fragment-Spread-Target-Defined),
//! [Fragment Spread Type Existence](https://spec.graphql.org/September2025/#sec-Fragment-Spread-Type-Existence) and
//! [no cycles](https://spec.graphql.org/September2025/#sec-Fragment-Spreads-Must-Not-Form-Cycles).

use async_graphql_parser::{
    Pos, Positioned,
    types::{Directive, ExecutableDocument, Selection, SelectionSet, TypeCondition},
};
use async_graphql_value::{Name, Value};
use foldhash::HashMap;

use super::{DocumentLimits, RequestFault, schema::Schema};

/// How many bytes of names and values expansion may add. Few selections can still repeat one huge argument.
const MAX_GROWTH: usize = 4 << 20;

/// Checks the limits and returns the number of selections in the operations. `length` is that of the text.
pub(super) fn measure(
    schema: &Schema,
    document: &ExecutableDocument,
    length: usize,
    limits: DocumentLimits,
) -> Result<usize, RequestFault> {
    let mut ruler = Ruler { schema, document, limits, length, fragments: HashMap::default() };
    let mut total = Size::default();

    // The parser keeps definitions in hash maps; sorting makes the fault the same every time.
    let mut operations: Vec<_> = document.operations.iter().map(|(_, operation)| operation).collect();
    operations.sort_by_key(|operation| operation.pos);
    for operation in operations {
        total.add(ruler.selection_set(&operation.node.selection_set, 1)?);
        ruler.enforce(total, operation.pos)?;
    }
    let selections = total.selections;

    let mut fragments: Vec<_> = document.fragments.iter().collect();
    fragments.sort_by_key(|(_, fragment)| fragment.pos);
    for (name, fragment) in fragments {
        if !ruler.fragments.contains_key(name.as_str()) {
            total.add(ruler.fragment(name, fragment.pos, 1)?);
            ruler.enforce(total, fragment.pos)?;
        }
    }
    Ok(selections)
}

#[derive(Clone, Copy, Default)]
struct Size {
    nesting: usize,
    depth: usize,
    selections: usize,
    bytes: usize,
}

impl Size {
    /// Adds a sibling.
    fn add(&mut self, other: Self) {
        self.nesting = self.nesting.max(other.nesting);
        self.depth = self.depth.max(other.depth);
        self.selections = self.selections.saturating_add(other.selections);
        self.bytes = self.bytes.saturating_add(other.bytes);
    }
}

struct Ruler<'a> {
    schema: &'a Schema,
    document: &'a ExecutableDocument,
    limits: DocumentLimits,
    length: usize,
    /// `None` while the fragment is being measured.
    fragments: HashMap<&'a str, Option<Size>>,
}

impl<'a> Ruler<'a> {
    fn enforce(&self, size: Size, pos: Pos) -> Result<(), RequestFault> {
        let DocumentLimits { nesting, depth, selections } = self.limits;
        let message = if size.depth > depth {
            format!("Fields are nested deeper than the depth limit of {depth}.")
        } else if size.nesting > nesting {
            format!("Fields and fragments are nested deeper than the nesting limit of {nesting}.")
        } else if size.selections > selections {
            format!("With its fragments expanded, the document exceeds the selection limit of {selections}.")
        } else if size.bytes.saturating_sub(self.length) > MAX_GROWTH {
            format!("Expanding the fragments adds more text than the expansion limit of {MAX_GROWTH} bytes.")
        } else {
            return Ok(());
        };
        Err(RequestFault { is_over_limit: true, ..RequestFault::new(message, [pos]) })
    }

    /// `level` counts the selection sets on the stack, this one included.
    fn selection_set(&mut self, set: &'a Positioned<SelectionSet>, level: usize) -> Result<Size, RequestFault> {
        let mut total = Size::default();
        if set.node.items.is_empty() {
            return Ok(total);
        }
        self.enforce(Size { nesting: level, ..total }, set.pos)?;
        for selection in &set.node.items {
            let (inner, depth, bytes) = match &selection.node {
                Selection::Field(Positioned { node: field, .. }) => {
                    let names = field.name.node.len() + field.alias.as_ref().map_or(0, |alias| alias.node.len());
                    (self.selection_set(&field.selection_set, level + 1)?, 1, names + argument_bytes(&field.arguments))
                }
                Selection::FragmentSpread(spread) => {
                    let name = &spread.node.fragment_name.node;
                    (self.fragment(name, spread.pos, level + 1)?, 0, name.len())
                }
                Selection::InlineFragment(inline) => {
                    inline.node.type_condition.iter().try_for_each(|condition| self.condition(condition))?;
                    (self.selection_set(&inline.node.selection_set, level + 1)?, 0, 0)
                }
            };
            total.add(Size {
                nesting: inner.nesting + 1,
                depth: inner.depth + depth,
                selections: inner.selections.saturating_add(1),
                bytes: inner.bytes.saturating_add(bytes + directive_bytes(selection.node.directives())),
            });
        }
        Ok(total)
    }

    fn fragment(&mut self, name: &'a Name, pos: Pos, level: usize) -> Result<Size, RequestFault> {
        if let Some(size) = self.fragments.get(name.as_str()) {
            return size.ok_or_else(|| RequestFault::new(format_args!("Fragment \"{name}\" spreads itself."), [pos]));
        }
        let Some(fragment) = self.document.fragments.get(name) else {
            return Err(RequestFault::new(format_args!("Unknown fragment \"{name}\"."), [pos]));
        };
        self.condition(&fragment.node.type_condition)?;
        self.fragments.insert(name, None);
        let size = self.selection_set(&fragment.node.selection_set, level)?;
        self.fragments.insert(name, Some(size));
        Ok(size)
    }

    fn condition(&self, condition: &Positioned<TypeCondition>) -> Result<(), RequestFault> {
        let name = &condition.node.on;
        match self.schema.ty(&name.node) {
            Some(_) => Ok(()),
            None => Err(RequestFault::new(format_args!("Unknown type \"{name}\"."), [name.pos])),
        }
    }
}

fn directive_bytes(directives: &[Positioned<Directive>]) -> usize {
    directives.iter().map(|it| it.node.name.node.len() + argument_bytes(&it.node.arguments)).sum()
}

fn argument_bytes(arguments: &[(Positioned<Name>, Positioned<Value>)]) -> usize {
    arguments.iter().map(|(name, value)| name.node.len() + value_bytes(&value.node)).sum()
}

/// Never more than the value's text, so that a document without fragments cannot seem to grow.
fn value_bytes(value: &Value) -> usize {
    match value {
        Value::Variable(name) => 1 + name.len(),
        Value::Enum(name) => name.len(),
        Value::String(text) => 2 + text.len(),
        Value::List(items) => 2 + items.iter().map(value_bytes).sum::<usize>(),
        Value::Object(fields) => 2 + fields.iter().map(|(name, value)| name.len() + value_bytes(value)).sum::<usize>(),
        _ => 1,
    }
}
