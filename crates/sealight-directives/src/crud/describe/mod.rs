//! What the `@crud` types are: their models, and the column or relation behind each field.

pub(super) mod carried;
mod columns;
mod relations;

use sealight_core::Rewriter;
use sealight_db::Model;
use sealight_sdl::{DirectiveLocation, DirectiveUse, Fault, FieldDef, Span, TypeDef};

pub(super) use self::{
    columns::{ColumnField, Holds},
    relations::{RelationField, is_relation_directive},
};
use super::find;
use crate::{NamedResolver, uses};

/// Directives that give a field something else than the column or relation of its name.
const RESOLVERS: [&str; 12] = [
    "aggregate",
    "all",
    "auth",
    "count",
    "field",
    "find",
    "first",
    "method",
    "morphTo",
    "namespaced",
    "paginate",
    "withCount",
];

/// Directives for types and fields alike that are known to refuse nobody.
const HARMLESS: [&str; 7] = ["cacheControl", "feature", "hide", "namespace", "shareable", "show", "tag"];

/// One type with `@crud`.
pub(super) struct Subject {
    pub name: String,
    /// The place of its `@crud`.
    pub at: Span,
    pub model: Model,
    pub can: Abilities,
    pub plural: Option<String>,
    /// Its directives that also fit a field, such as `@guard`. Its root fields get them.
    pub inherited: Vec<DirectiveUse>,
    pub columns: Vec<ColumnField>,
    /// Those that lead to another subject.
    pub relations: Vec<RelationField>,
    /// Hidden fields with `@drop`, which only validation sees.
    pub extras: Vec<Member>,
}

#[derive(Clone, Copy)]
pub(super) struct Abilities {
    pub read: bool,
    pub create: bool,
    pub update: bool,
    pub delete: bool,
}

/// One field of a subject.
pub(super) struct Member {
    pub field: FieldDef,
    /// The directives for its inputs.
    pub carried: Vec<DirectiveUse>,
    /// The uses of `@guard` that cover it, but not the whole type.
    pub guards: Vec<DirectiveUse>,
    /// Whether a policy or a check decides who sees it, which a filter could not ask.
    is_restricted: bool,
}

impl Subject {
    pub(super) fn guards(&self) -> impl Iterator<Item = &DirectiveUse> {
        self.inherited.iter().filter(|it| it.name == "guard")
    }

    /// Its directives that may refuse a client.
    pub(super) fn checks(&self) -> impl Iterator<Item = &DirectiveUse> {
        self.inherited.iter().filter(|it| !HARMLESS.contains(&it.name.as_str()))
    }

    /// Whether it has a check that only a field can run, and which another type's input would therefore get around.
    fn is_sealed(&self) -> bool {
        self.checks().any(|it| it.name != "guard")
    }
}

impl Member {
    pub(super) fn has(&self, directive: &str) -> bool {
        find(&self.field.directives, directive).is_some()
    }

    /// Whether a filter may give away something about its value.
    pub(super) fn is_shown(&self) -> bool {
        !self.is_restricted && !self.has("hidden")
    }

    fn attribute(&self) -> &str {
        uses::attribute(&self.field)
    }
}

/// The types whose `@crud` has not had its turn, and now has. Those with a fault are reported and left out.
pub(super) fn subjects(site: &mut Rewriter<'_>) -> Vec<Subject> {
    let (own, mut types) = (site.type_name(), Vec::new());
    for ty in site.document().types.values_mut() {
        let is_due = |it: &&mut DirectiveUse| it.name == "crud" && !it.faulty && (!it.rewritten || ty.name == own);
        let Some(crud) = ty.directives.iter_mut().find(is_due) else { continue };
        crud.rewritten = true;
        let (crud, carried): (_, Vec<_>) = (crud.clone(), ty.fields.iter_mut().map(carried::take).collect());
        types.push((ty.clone(), crud, carried));
    }
    let (mut subjects, mut members) = (Vec::new(), Vec::new());
    for (ty, crud, carried) in types {
        match subject(site, &ty, &crud) {
            Ok(subject) => {
                subjects.push(subject);
                members.push(members_of(site, ty, &crud, carried));
            }
            Err(fault) => site.report(fault.or_at(crud.name.span())),
        }
    }
    let members = relations::take(site.catalog(), &mut subjects, members);
    for (subject, members) in subjects.iter_mut().zip(members) {
        for member in members {
            let at = member.field.name.span();
            columns::add(site, subject, member).unwrap_or_else(|fault| site.report(fault.or_at(at)));
        }
    }
    subjects
}

fn subject(site: &Rewriter<'_>, ty: &TypeDef, crud: &DirectiveUse) -> Result<Subject, Fault> {
    #[derive(serde::Deserialize)]
    struct Args {
        only: Vec<String>,
        plural: Option<String>,
    }
    let Args { only, plural } = crud.parse()?;
    let model = site.catalog().model(find(&ty.directives, "model").and_then(|it| it.text("class")).unwrap_or(&ty.name));
    // In the form in which others report it too, so that it is listed once.
    let model = model.map_err(|error| match find(&ty.directives, "model") {
        Some(given) => Fault::from(error).at(given.name.span()),
        None => Fault::from(error).once(),
    })?;
    model.require_key()?;
    let fits_field = |it: &&DirectiveUse| {
        site.definition_of(&it.name).is_some_and(|it| it.locations.contains(&DirectiveLocation::FieldDefinition))
    };

    let uses = ty.directives.iter().filter(|it| covers_type(it, crud) && it.name != "external").filter(fits_field);
    let mut inherited: Vec<_> = uses.cloned().collect();
    inherited.iter_mut().for_each(|it| it.block = 0);
    let [read, create, update, delete] =
        ["READ", "CREATE", "UPDATE", "DELETE"].map(|name| only.iter().any(|it| it == name));
    Ok(Subject {
        name: ty.name.to_string(),
        at: crud.name.span(),
        model: model.clone(),
        can: Abilities { read, create, update, delete },
        plural,
        inherited,
        columns: Vec::new(),
        relations: Vec::new(),
        extras: Vec::new(),
    })
}

/// A directive on some other extension is only about the fields of that.
fn covers_type(directive: &DirectiveUse, crud: &DirectiveUse) -> bool {
    directive.block == 0 || directive.block == crud.block
}

/// The fields that may show a column or a relation.
fn members_of(
    site: &mut Rewriter<'_>,
    ty: TypeDef,
    crud: &DirectiveUse,
    carried: Vec<Vec<DirectiveUse>>,
) -> Vec<Member> {
    let mut members = Vec::new();
    for (mut field, carried) in ty.fields.into_iter().zip(carried) {
        // `@node` has not had its turn yet.
        if uses::has(&ty.directives, "node") && field.name == site.settings().global_id_field {
            field.directives.push(uses::directive("globalId", field.name.span(), []));
        }
        let of_block = ty.directives.iter().filter(|it| it.block == field.block && !covers_type(it, crud));
        let uses: Vec<_> = of_block.chain(&field.directives).collect();
        let guards = uses.iter().filter(|it| it.name == "guard").map(|it| (*it).clone()).collect();
        let is_restricted = uses.iter().any(|it| it.name.starts_with("can") || it.name == "middleware");
        let is_computed = field.directives.iter().any(|it| RESOLVERS.contains(&it.name.as_str()))
            || site.registry().get::<NamedResolver>(&format!("{}.{}", ty.name, field.name)).is_some();
        let member = Member { field, carried, guards, is_restricted };
        match is_computed {
            true => expect_no_input(&member).unwrap_or_else(|fault| site.report(fault)),
            false => members.push(member),
        }
    }
    members
}

/// For a field that is in no input, where such a directive would silently do nothing.
fn expect_no_input(member: &Member) -> Result<(), Fault> {
    let Some(idle) = member.carried.first().or(find(&member.field.directives, "unique")) else { return Ok(()) };
    let message = format!("`@{}` needs a column, and `{}` shows none", idle.name, member.field.name);
    Err(Fault::new(message).at(idle.name.span()))
}
