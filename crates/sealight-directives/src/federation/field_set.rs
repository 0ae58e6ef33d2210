//! The `fields` of `@key`, `@requires` and `@provides`: a selection without its outer braces.

use async_graphql_parser::{
    parse_query,
    types::{DocumentOperations, Selection, SelectionSet},
};
use sealight_sdl::{DirectiveUse, Document, Fault, FieldDef, TypeDef, TypeKind, syntax};

const MAX_NESTING: usize = 16;

/// One field of a set. A leaf has no `children`.
#[derive(Clone)]
pub(super) struct Selected {
    pub field: FieldDef,
    pub children: Vec<Selected>,
}

/// The directive's fields, checked against `ty`. Those of a fragment stand beside the others.
pub(super) fn field_set(document: &Document, ty: &TypeDef, directive: &DirectiveUse) -> Result<Vec<Selected>, Fault> {
    let checker = Checker { document, directive };
    let set = directive.text("fields").and_then(parse).ok_or_else(|| {
        checker.refuse("must be a selection in a string").help(r#"write it like "id" or "sku maker { id }""#)
    });
    set.and_then(|set| checker.select(ty, &set)).map_err(|fault| fault.at(directive.span_of("fields")))
}

fn parse(fields: &str) -> Option<SelectionSet> {
    let query = format!("{{{fields}\n}}");
    syntax::check(&query, MAX_NESTING).ok()?;
    let document = parse_query(query).ok().filter(|it| it.fragments.is_empty())?;
    let DocumentOperations::Single(operation) = document.operations else { return None };
    Some(operation.node.selection_set.node)
}

struct Checker<'c> {
    document: &'c Document,
    directive: &'c DirectiveUse,
}

impl Checker<'_> {
    fn select(&self, ty: &TypeDef, set: &SelectionSet) -> Result<Vec<Selected>, Fault> {
        let is_key = self.directive.name == "key";
        let mut selected = Vec::new();
        for selection in &set.items {
            match &selection.node {
                _ if !selection.node.directives().is_empty() => return Err(self.refuse("cannot have directives")),
                Selection::Field(it) if it.node.alias.is_some() => return Err(self.refuse("cannot have aliases")),
                Selection::Field(it) if it.node.name.node == "__typename" && !is_key => {}
                Selection::Field(it) => {
                    selected.push(self.field(ty, &it.node.name.node, &it.node.selection_set.node)?)
                }
                Selection::InlineFragment(it) if !is_key => {
                    let name = it.node.type_condition.as_ref().map_or(&*ty.name, |on| &on.node.on.node);
                    let unknown = || self.refuse(&format!("name the unknown type `{name}`"));
                    let narrower = self.document.types.get(name).ok_or_else(unknown)?;
                    selected.extend(self.select(narrower, &it.node.selection_set.node)?);
                }
                _ => return Err(self.refuse("cannot have this fragment")),
            }
        }
        Ok(selected)
    }

    fn field(&self, ty: &TypeDef, name: &str, set: &SelectionSet) -> Result<Selected, Fault> {
        let field = ty.field(name).ok_or_else(|| {
            let fault = self.refuse(&format!("name `{name}`, which `{}` does not have", ty.name));
            fault.suggest(name, ty.fields.iter().map(|it| &it.name))
        })?;
        if self.directive.name != "requires" && !field.arguments.is_empty() {
            return Err(self.refuse(&format!("cannot have `{name}`, which takes arguments")));
        }
        let has_fields = |ty: &&TypeDef| matches!(ty.kind, TypeKind::Object | TypeKind::Interface | TypeKind::Union);
        let children = match (self.document.types.get(&**field.ty.name()).filter(has_fields), set.items.is_empty()) {
            (None, true) => Vec::new(),
            (None, false) => return Err(self.refuse(&format!("select fields of `{name}`, which has none"))),
            (Some(_), true) => return Err(self.refuse(&format!("must select fields of `{name}`"))),
            (Some(inner), false) => self.select(inner, set)?,
        };
        Ok(Selected { field: field.clone(), children })
    }

    fn refuse(&self, reason: &str) -> Fault {
        Fault::new(format!("the `fields` of `@{}` {reason}", self.directive.name))
    }
}
