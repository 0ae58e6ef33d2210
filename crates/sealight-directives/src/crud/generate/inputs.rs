//! The inputs that hold the values of one row.

use std::collections::HashSet;

use sealight_db::Column;
use sealight_sdl::{ConstValue, DirectiveUse, InputDef, Name, TypeKind, TypeRef};

use super::{
    Generator, Wanted,
    filters::global_id,
    nested::Edge,
    syntax::{self, directive, input_guards, named, rename},
};
use crate::crud::describe::{ColumnField, Member, RelationField, Subject};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Create,
    Update,
    /// The same columns for many rows, and no relations.
    Batch,
}

#[derive(Clone, Copy)]
pub(super) struct RowShape<'s> {
    pub subject: &'s Subject,
    pub purpose: Purpose,
    /// The relation in which the input is nested. What that settles, the input does not have.
    pub under: Option<Edge<'s>>,
}

impl<'s> RowShape<'s> {
    pub(super) fn description(self) -> String {
        let name = &self.subject.name;
        match self.purpose {
            Purpose::Create => format!("The values of a new {name}."),
            _ => format!("Changes to the {name}. Null clears a field, and one that is left out stays as it is."),
        }
    }

    fn is_settled(self, column: &Column) -> bool {
        self.under.is_some_and(|edge| edge.field.fills(column))
    }

    fn columns(self) -> impl Iterator<Item = &'s ColumnField> {
        let is_new = self.purpose == Purpose::Create;
        let fields = self.subject.columns.iter();
        fields.filter(move |it| it.is_writable(&self.subject.model, is_new) && !self.is_settled(&it.column))
    }

    fn relations(self) -> impl Iterator<Item = &'s RelationField> {
        self.subject.relations.iter().filter(move |field| {
            let leads_back = self.under.and_then(|edge| edge.inverse).is_some_and(|it| std::ptr::eq(it, *field))
                || (!field.own_link().is_empty() && field.own_link().iter().all(|it| self.is_settled(it)));
            self.purpose != Purpose::Batch && field.is_whole && !field.member.has("readOnly") && !leads_back
        })
    }
}

impl<'g> Generator<'g, '_> {
    /// The name of the input, unless it would have no fields.
    pub(super) fn row(&mut self, shape: RowShape<'g>) -> Option<String> {
        let connects = |field| Edge::new(self.subjects, shape.subject, field).can_connect();
        if shape.columns().next().is_none() && !shape.relations().any(connects) {
            return None;
        }
        let name = &shape.subject.name;
        let name = match (shape.purpose, shape.under.filter(|edge| edge.settles_something())) {
            (Purpose::Create, None) => format!("{name}CreateInput"),
            (Purpose::Create, Some(edge)) => format!("{name}Create{}Input", edge.suffix()),
            (Purpose::Update, None) => format!("{name}UpdateInput"),
            (Purpose::Update, Some(edge)) => format!("{name}Update{}DataInput", edge.suffix()),
            (Purpose::Batch, _) => format!("{name}UpdateManyMutationInput"),
        };
        Some(self.want(name, Wanted::Row(shape)))
    }

    pub(super) fn row_fields(&mut self, shape: RowShape<'g>) -> Vec<InputDef> {
        let (is_new, mut inputs, mut seen) = (shape.purpose == Purpose::Create, Vec::new(), HashSet::new());
        // Where a key can come from its column or from its relation, neither is required.
        let linked: HashSet<_> = shape.relations().flat_map(RelationField::own_link).collect();
        for ColumnField { member, column, .. } in shape.columns().filter(|it| seen.insert(&it.column)) {
            let (at, is_non_null) = (member.field.name.span(), member.field.ty.is_non_null());
            let mut uses = vec![rename(column.name(), at)];
            uses.extend(global_id(member));
            // The database would take the null, and the field could then not be read.
            if is_non_null && column.is_nullable() {
                uses.push(directive("crudWrite", at, [("required", true.into())]));
            }
            let is_required = is_new && is_non_null && !column.has_default() && !linked.contains(column);
            let ty = self.input_type(&member.field.ty);
            inputs.push(self.member_input(member, ty, is_new, is_required, uses));
        }
        for member in &shape.subject.extras {
            let ty = self.input_type(&member.field.ty);
            inputs.push(self.member_input(member, ty, is_new, is_new && member.field.ty.is_non_null(), Vec::new()));
        }
        for field in shape.relations() {
            let edge = Edge::new(self.subjects, shape.subject, field);
            let Some(name) = self.operations(edge, is_new) else { continue };
            let is_given_otherwise = |it: &Column| seen.contains(it) || it.has_default() || shape.is_settled(it);
            let link = field.own_link();
            let is_required =
                is_new && field.is_required() && (link.is_empty() || !link.iter().all(is_given_otherwise));
            let mut uses = input_guards(edge.target.guards());
            uses.push(edge.directive(is_required));
            let ty = named(name, field.member.field.name.span());
            inputs.push(self.member_input(&field.member, ty, is_new, is_required, uses));
        }
        inputs
    }

    fn member_input(
        &self,
        member: &Member,
        ty: TypeRef,
        is_new: bool,
        is_required: bool,
        own: Vec<DirectiveUse>,
    ) -> InputDef {
        let mut uses = [input_guards(&member.guards), member.carried.clone(), own].concat();
        if !is_new {
            uses.iter_mut().for_each(allow_absence);
        }
        let ty = if is_required { super::syntax::non_null(ty) } else { ty.nullable().clone() };
        let mut input = syntax::input(member.field.name.clone(), ty, uses);
        input.description = member.field.description.clone();
        input
    }

    /// The type itself, or for an object in a JSON column, its mirror.
    fn input_type(&mut self, ty: &TypeRef) -> TypeRef {
        match ty {
            TypeRef::List(item) => TypeRef::List(self.input_type(item).into()),
            TypeRef::NonNull(inner) => TypeRef::NonNull(self.input_type(inner).into()),
            TypeRef::Named(name) if self.site.document().kind_of(name) == Some(TypeKind::Object) => {
                named(self.want(format!("{name}JsonInput"), Wanted::Json(name.clone())), name.span())
            }
            TypeRef::Named(_) => ty.clone(),
        }
    }

    pub(super) fn json_fields(&mut self, ty: &Name) -> Vec<InputDef> {
        let document = self.site.document();
        let mut fields = document.types.get(ty.as_str()).map(|ty| ty.fields.clone()).unwrap_or_default();
        fields.retain(|field| {
            let is_key = |it: &DirectiveUse| match it.argument("attribute") {
                Some(ConstValue::String(path)) => !path.contains('.'),
                _ => it.name == "deprecated",
            };
            let kind = document.kind_of(field.ty.name());
            matches!(kind, Some(TypeKind::Scalar | TypeKind::Enum | TypeKind::Object))
                && field.directives.iter().all(is_key)
        });
        let input = |mut field: sealight_sdl::FieldDef| {
            field.directives.retain(|it| it.name == "rename");
            let ty = self.input_type(&field.ty);
            syntax::input(field.name, ty, field.directives)
        };
        fields.into_iter().map(input).collect()
    }
}

/// An update leaves out what stays, so there `required` only refuses a blank value.
fn allow_absence(directive: &mut DirectiveUse) {
    let is_rules = directive.name == "rules" || directive.name == "rulesForArray";
    for (name, value) in directive.arguments.iter_mut().filter(|_| is_rules) {
        if let ("apply", ConstValue::List(rules)) = (name.as_str(), value)
            && rules.contains(&"required".into())
        {
            rules.insert(0, "sometimes".into());
        }
    }
}
