//! Binds one field: asks its directives, then the conventions, and last looks for its column.

use sealight_db::{Column, ColumnSet, ColumnType};
use sealight_sdl::{DirectiveUse, Fault, FieldDef, Name, TypeDef, TypeKind};

use super::shapes::Shapes;
use crate::{
    Binder, Directive, FieldBinder, Source,
    data::SourceKind,
    directive::Draft,
    schema::{Access, Field, InputKind, Leaf, Output, Resolution},
};

type Hook = fn(&dyn Directive, &mut FieldBinder<'_>) -> Result<(), Fault>;

impl<'b> Shapes<'b> {
    /// `None` once a fault has been reported.
    pub(super) fn bind_field(&mut self, ty: &TypeDef, parent: &Source, definition: &FieldDef) -> Option<Field> {
        let draft = self.ask_directives(ty, parent, definition)?;
        let finished = self.finish(ty, parent, definition, draft);
        finished.map_err(|fault| self.build.report(fault.or_at(definition.name.span()))).ok()?
    }

    fn ask_directives(&self, parent_type: &TypeDef, parent: &Source, definition: &FieldDef) -> Option<Draft> {
        let build = self.build;
        let arguments = build.arguments.get(&(parent_type.name.as_str(), definition.name.as_str()));
        let mut draft = Draft { arguments: arguments.cloned().unwrap_or_default(), ..Draft::default() };
        let run = |draft: &mut Draft, hook: Hook, directive: &dyn Directive, binder: Binder<'_>| {
            let mut field =
                FieldBinder { binder, parent_type, parent, definition, draft, reads: None, has_hook: false };
            hook(directive, &mut field)?;
            let whole_row = field.has_hook.then(ColumnSet::all);
            field.draft.reads.merge(&field.reads.or(whole_row).unwrap_or_default());
            Ok(())
        };
        let of_type = parent_type.directives.iter().filter(|it| it.block == definition.block);
        let uses = of_type.chain(&definition.directives);
        let mut is_sound = true;
        for hook in [(|it, field| it.bind_field(field)) as Hook, |it, field| it.resolve_field(field)] {
            // A query that only a check runs filters none of the rows that the client gets.
            draft.has_query.set(false);
            is_sound &=
                build.each_directive(uses.clone(), |directive, binder| run(&mut draft, hook, directive, binder));
        }
        // One use serves all directives, because most of them have no convention.
        let unwritten = DirectiveUse::new(Name::new("(convention)", definition.name.span()));
        for directive in build.directives.by_name.values() {
            if !is_sound || draft.resolver.is_some() {
                break;
            }
            let binder = Binder { build, directive: &unwritten };
            if let Err(fault) = run(&mut draft, |it, field| it.resolve_by_convention(field), &**directive, binder) {
                binder.report(fault);
                is_sound = false;
            }
        }
        is_sound.then_some(draft)
    }

    /// `Ok(None)` for a field whose type is faulty.
    fn finish(&mut self, ty: &TypeDef, parent: &Source, def: &FieldDef, draft: Draft) -> Result<Option<Field>, Fault> {
        let filters = self.build.check_filters(def, &draft);
        let Draft { arguments, guards, sanitizers, validators, mut wrappers, mut reads, reads_pivot, is_write, .. } =
            draft;
        wrappers.extend(draft.innermost);
        let (type_name, attribute) = (def.ty.name(), draft.attribute.as_ref().unwrap_or(&def.name));
        let leaf = match (self.build.document.kind_of(type_name), self.build.inputs.kinds.get(type_name.as_str())) {
            (Some(TypeKind::Object | TypeKind::Interface | TypeKind::Union), _) => None,
            (_, Some(InputKind::Leaf(leaf))) => Some(leaf.clone()),
            _ => return Ok(None),
        };
        if ty.name == self.build.document.subscription_name() && draft.events.is_none() {
            return Err(Fault::new(format!("nothing gives the subscription `{}` its events", def.name))
                .help("a subscription shows what is broadcast to it, so remove the directive that resolves it"));
        }
        let (resolution, source) = match draft.resolver {
            Some((_, source, resolver)) => (Resolution::Resolver(resolver), source),
            None => {
                let is_json = def.ty.is_list()
                    || leaf.as_deref().is_none_or(|leaf| matches!(leaf, Leaf::Custom(scalar) if scalar.holds_json()));
                let (access, source) =
                    access(ty, parent, attribute, is_json).map_err(|it| it.or_at(attribute.span()))?;
                if let Access::Column(column) | Access::Json(Some(column), _) = &access {
                    check_column(column, def, leaf.is_none())?;
                    reads.insert(column);
                    // A field that shows a part of the JSON in a column says nothing about the rest.
                    let is_whole = leaf.is_some() && !matches!(&access, Access::Json(_, path) if !path.is_empty());
                    if is_whole && guards.is_empty() && wrappers.is_empty() {
                        column.expose();
                    }
                }
                (Resolution::Access(access), source)
            }
        };
        // A missing resolver is the cause, and so comes first.
        filters?;
        Ok(Some(Field {
            name: def.name.to_string(),
            parent_type: ty.name.to_string(),
            attribute: attribute.to_string(),
            ty: def.ty.clone(),
            output: match leaf {
                Some(leaf) => Output::Leaf(leaf),
                None => Output::Objects(self.objects(type_name, &source)?),
            },
            arguments,
            guards,
            sanitizers,
            validators,
            wrappers,
            resolution,
            reads,
            reads_pivot,
            is_write,
            events: draft.events,
            cost: draft.cost,
            inspects_results: draft.inspects_results,
        }))
    }
}

/// How a field without a resolver gets its value, and what the objects in that value are.
fn access(ty: &TypeDef, parent: &Source, attribute: &str, is_json: bool) -> Result<(Access, Source), Fault> {
    let access = match (&parent.0, parent.model()) {
        (_, Some(model)) => {
            let is_path = attribute.contains('.') && model.find_column(attribute).is_none();
            let mut path = attribute.split(|letter| is_path && letter == '.');
            let column = model.column(path.next().unwrap_or_default())?;
            match is_path || (is_json && *column.ty() == ColumnType::Text) {
                true => Access::json(Some(column), path),
                false => Access::Column(column.clone()),
            }
        }
        (SourceKind::Record(parts), _) => {
            let snake = sealight_db::naming::snake(attribute);
            let position = |name: &str| parts.iter().position(|(part, _)| part == name);
            let at = position(attribute).or_else(|| position(&snake)).ok_or_else(|| {
                Fault::new(format!("nothing provides `{attribute}` of `{}`", ty.name))
                    .suggest(attribute, parts.iter().map(|(name, _)| name))
            })?;
            return Ok((Access::Part(at), parts[at].1.clone()));
        }
        (SourceKind::Root, _) => {
            let field = format!("{}.{attribute}", ty.name);
            return Err(Fault::new(format!("`{field}` has no resolver"))
                .for_want_of("resolver", &field)
                .help(format!("give it a directive that resolves it, or register a resolver named `{field}`")));
        }
        _ => Access::json(None, attribute.split('.')),
    };
    Ok((access, Source::values()))
}

fn check_column(column: &Column, field: &FieldDef, is_object: bool) -> Result<(), Fault> {
    let can_nest = matches!(column.ty(), ColumnType::Text | ColumnType::Json | ColumnType::Array(_));
    if can_nest || !(is_object || field.ty.is_list()) {
        return Ok(());
    }
    let (name, column, holds) = (&field.name, column.name(), column.ty());
    Err(Fault::new(format!("`{name}` has the type `{}`, but the column `{column}` holds {holds}", field.ty)))
}
