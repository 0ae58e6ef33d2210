//! The definitions of the generated API, under the names that Prisma 1 gives them.

mod fields;
mod filters;
mod inputs;
mod nested;
mod syntax;

use std::collections::HashSet;

use sealight_core::Rewriter;
use sealight_sdl::{Document, Fault, InputDef, Name, Span, TypeDef, TypeKind, parse_types};

use self::inputs::RowShape;
use super::describe::Subject;

const PAGE_INFO: &str = r#""Where a slice is in its list."
type PageInfo {
  "Whether items follow this slice." hasNextPage: Boolean!
  "Whether items precede this slice." hasPreviousPage: Boolean!
  "The cursor of the first edge." startCursor: String
  "The cursor of the last edge." endCursor: String
}"#;

struct Generator<'g, 'r> {
    site: &'g mut Rewriter<'r>,
    subjects: &'g [Subject],

    /// The types that have been generated or are waiting to be.
    named: HashSet<String>,
    /// Inputs lead to each other in chains as long as the schema, which a recursion could not follow.
    waiting: Vec<(String, Wanted<'g>)>,
}

/// An input type that something refers to.
enum Wanted<'s> {
    Conditions(&'s Subject),
    Selector(&'s Subject),
    Row(RowShape<'s>),
    /// The mirror of the named object type, for a column that holds JSON.
    Json(Name),
}

pub(super) fn all(site: &mut Rewriter<'_>, subjects: &[Subject]) {
    let mut generator = Generator { site, subjects, named: HashSet::new(), waiting: Vec::new() };
    for subject in subjects {
        if let Err(fault) = generator.fields(subject) {
            generator.site.report(fault.or_at(subject.at));
        }
        while let Some((name, wanted)) = generator.waiting.pop() {
            generator.input(&name, wanted);
        }
    }
}

/// `@paginate` has a wider type of this name, which comes first if the schema needs it.
pub(super) fn add_page_info(document: &mut Document) {
    let is_generated = |ty: &TypeDef| super::find(&ty.directives, "crud").is_some();
    let refers = |ty: &TypeDef| ty.field("pageInfo").is_some_and(|it| it.ty.name() == "PageInfo");
    if document.types.values().any(is_generated) && document.types.values().any(refers) {
        for ty in parse_types(PAGE_INFO, Span::default()).into_iter().flatten() {
            document.types.entry(ty.name.to_string()).or_insert(ty);
        }
    }
}

impl<'g> Generator<'g, '_> {
    /// Returns `name`, and sees to it that the type is generated.
    fn want(&mut self, name: String, wanted: Wanted<'g>) -> String {
        if self.named.insert(name.clone()) {
            self.waiting.push((name.clone(), wanted));
        }
        name
    }

    fn input(&mut self, name: &str, wanted: Wanted<'g>) {
        let (at, description, inputs) = match wanted {
            Wanted::Conditions(it) => {
                (it.at, format!("Conditions that the {} must all meet.", it.name), self.condition_fields(it))
            }
            Wanted::Selector(it) => {
                (it.at, format!("One {}, by its key or by one unique field.", it.name), self.selector_fields(it))
            }
            Wanted::Row(shape) => (shape.subject.at, shape.description(), self.row_fields(shape)),
            Wanted::Json(ty) => (ty.span(), format!("The value of one {ty}."), self.json_fields(&ty)),
        };
        self.add_input(name, at, description, inputs);
    }

    fn add_input(&mut self, name: &str, at: Span, description: String, inputs: Vec<InputDef>) {
        let mut ty = TypeDef::new(Name::new(name, at), TypeKind::Input);
        (ty.description, ty.inputs) = (Some(description), inputs);
        self.add_type(ty);
    }

    fn add_type(&mut self, ty: TypeDef) {
        let types = &mut self.site.document().types;
        let Some(other) = types.get(ty.name.as_str()) else { return drop(types.insert(ty.name.to_string(), ty)) };
        let fault =
            Fault::new(format!("`@crud` generates the type `{}`, but the schema has one of that name", ty.name));
        let fault = fault.at(ty.name.span()).note_at(other.name.span(), "defined here");
        self.site.report(fault.help("rename that type, or leave out what needs it with `only:`"));
    }
}
