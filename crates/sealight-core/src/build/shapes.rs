//! Follows the schema from its roots, and binds each object type to every kind of data that reaches it.

use indexmap::IndexSet;
use sealight_db::Model;
use sealight_sdl::{Fault, Name, TypeDef, TypeKind};

use super::Build;
use crate::{
    Source,
    data::SourceKind,
    schema::{Objects, Roots, Shape},
};

pub(super) struct Shapes<'b> {
    pub build: &'b Build<'b>,
    /// In the order of their positions. Those beyond the bound ones are still to do.
    found: IndexSet<(&'b str, Source)>,
    /// False for the types that no root leads to, which are only checked.
    is_following: bool,
}

impl<'b> Shapes<'b> {
    pub(super) fn bind(build: &'b Build<'b>) -> (Vec<Shape>, Roots) {
        let document = build.document;
        let mut shapes = Self { build, found: IndexSet::new(), is_following: true };
        let is_object = |ty: &&TypeDef| ty.kind == TypeKind::Object;
        let mut root = |name| Some(shapes.add(document.types.get(name).filter(is_object)?, Source::root()));
        let roots = Roots {
            query: root(document.query_name()),
            mutation: root(document.mutation_name()),
            subscription: root(document.subscription_name()),
        };

        let mut bound = Vec::new();
        while let Some((name, source)) = shapes.found.get_index(bound.len()).cloned() {
            bound.push(shapes.bind_shape(&document.types[name], source));
        }
        shapes.is_following = false;
        let reached: IndexSet<_> = shapes.found.iter().map(|(name, _)| *name).collect();
        for ty in document.types.values().filter(is_object).filter(|ty| !reached.contains(ty.name.as_str())) {
            shapes.bind_shape(ty, shapes.natural_source(ty));
        }
        (bound, roots)
    }

    fn add(&mut self, ty: &'b TypeDef, source: Source) -> usize {
        self.found.insert_full((&ty.name, source)).0
    }

    fn bind_shape(&mut self, ty: &'b TypeDef, source: Source) -> Shape {
        let fields =
            ty.fields.iter().filter_map(|it| Some((it.name.to_string(), self.bind_field(ty, &source, it)?.into())));
        Shape { type_name: ty.name.to_string(), fields: fields.collect(), source }
    }

    fn natural_source(&self, ty: &TypeDef) -> Source {
        self.build.model_of(&ty.name).map_or_else(Source::values, Source::rows)
    }

    /// The shapes that objects of the named type can have, when they come from `source`.
    pub(super) fn objects(&mut self, type_name: &Name, source: &Source) -> Result<Objects, Fault> {
        let type_resolver = self.build.types.get(type_name.as_str()).and_then(|facts| facts.type_resolver.clone());
        let mut members = self.build.document.possible_types(type_name);
        // Where a model has several types and nothing chooses, the one of its own name wins.
        members.sort_by_key(|ty| self.build.model_of(&ty.name).is_none_or(|model| ty.name != model.name()));
        let mut wanted = Vec::new();
        match &source.0 {
            SourceKind::ByType => wanted.extend(members.iter().map(|ty| (*ty, self.natural_source(ty)))),
            SourceKind::Rows(models) => {
                for model in models {
                    let fitting = self.members_for(type_name, &members, model, type_resolver.is_some())?;
                    wanted.extend(fitting.into_iter().map(|ty| (ty, Source::rows(model))));
                }
            }
            _ => wanted.extend(members.iter().map(|ty| (*ty, source.clone()))),
        }
        let wanted = wanted.into_iter().filter(|_| self.is_following).collect::<Vec<_>>();
        Ok(Objects { shapes: wanted.into_iter().map(|(ty, source)| self.add(ty, source)).collect(), type_resolver })
    }

    fn members_for(
        &self,
        type_name: &Name,
        members: &[&'b TypeDef],
        model: &Model,
        is_chosen_by_code: bool,
    ) -> Result<Vec<&'b TypeDef>, Fault> {
        if self.build.document.kind_of(type_name) == Some(TypeKind::Object) {
            return Ok(members.to_vec());
        }
        let fits = |ty: &&TypeDef| self.build.model_of(&ty.name).map_or(is_chosen_by_code, |own| own == model);
        let (mut fitting, model): (Vec<_>, _) = (members.iter().copied().filter(fits).collect(), model.name());
        match &*fitting {
            [] => return Err(Fault::new(format!("no type of `{type_name}` has the model `{model}`"))),
            _ if is_chosen_by_code => {}
            [first, second, ..] if first.name != model => {
                let (first, second) = (&first.name, &second.name);
                return Err(Fault::new(format!("a `{model}` could be `{first}` or `{second}` in `{type_name}`"))
                    .help(format!("give `{type_name}` a type resolver")));
            }
            _ => fitting.truncate(1),
        }
        Ok(fitting)
    }
}
