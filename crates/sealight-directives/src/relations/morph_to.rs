use std::sync::Arc;

use futures_util::future::try_join_all;
use sealight_core::{Binder, Call, Data, Directive, FieldBinder, Resolver, Result, Source};
use sealight_db::{Key, Model, MorphTo, NamedRelation, RelationHints, Row};
use sealight_sdl::{Fault, FieldDef, TypeKind};

use super::{relation::MORPH_KEYS, relation_name};
use crate::reading::{Rows, expect_list};

pub(crate) struct MorphToField(String);

impl MorphToField {
    pub(crate) fn new() -> Self {
        Self(format!(
            r#""Gives the row, of any model of the field's type, whose type and key the parent holds."
            directive @morphTo(
              "The relation's name on the model, if it is not the field's." relation: String
              "Scopes that always apply. Every model of the field's type must have them." scopes: [String!]
              {MORPH_KEYS}
              "The column that holds the key, if it is not `x_id`." foreignKey: [String!]
              "The related row's column that it refers to." ownerKey: [String!]
            ) on FIELD_DEFINITION"#
        ))
    }
}

impl Directive for MorphToField {
    fn definition(&self) -> &str {
        &self.0
    }

    /// The model's relation leads to whatever any of its fields can show.
    fn declare(&self, binder: &Binder<'_>, model: &Model, field: &FieldDef) {
        let (Ok(name), Ok(hints)) = (relation_name(binder, field), binder.args::<RelationHints>()) else { return };
        let mut models = targets(binder, field);
        if let Some(NamedRelation::MorphTo(known)) = binder.catalog().find_relation(model, &name) {
            let known: Vec<_> = known.targets().map(|(it, _)| it.clone()).filter(|it| !models.contains(it)).collect();
            models.extend(known);
        }
        if let Ok(relation) = MorphTo::new(&name, model, &models, &hints) {
            let has_keys = hints != RelationHints::default();
            binder.catalog().declare_relation(model, &name, NamedRelation::MorphTo(Arc::new(relation)), has_keys);
        }
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, false)?;
        let (model, models) = (field.parent_model()?, targets(field, field.definition()));
        if models.is_empty() && field.document().kind_of(field.definition().ty.name()).is_some() {
            return Err(Fault::new(format!("no type of `{}` has a model", field.definition().ty.name())));
        }
        let relation = MorphTo::new(&relation_name(field, field.definition())?, model, &models, &field.args()?)?;
        field.reads([relation.type_column(), relation.id_column()]);
        let targets = models.iter().map(|model| Rows::new(field, model)).collect::<Result<_, _>>()?;
        field.resolve(Source::any_rows(models), Owners { relation, targets })
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let definition = field.definition();
        let is_abstract =
            matches!(field.document().kind_of(definition.ty.name()), Some(TypeKind::Union | TypeKind::Interface));
        match field.parent().model().filter(|_| is_abstract && field.column().is_none()) {
            Some(model) if MorphTo::new(&definition.name, model, &[], &RelationHints::default()).is_ok() => {
                self.resolve_field(field)
            }
            _ => Ok(()),
        }
    }
}

fn targets(binder: &Binder<'_>, field: &FieldDef) -> Vec<Model> {
    let mut models = Vec::new();
    for model in
        binder.document().possible_types(field.ty.name()).iter().filter_map(|ty| binder.find_model_of(&ty.name))
    {
        if !models.contains(model) {
            models.push(model.clone());
        }
    }
    models
}

struct Owners {
    relation: MorphTo,
    targets: Vec<Rows>,
}

impl Owners {
    /// For each parent, its owner if that is among `rows`. Costs no statement if none is.
    async fn among(&self, call: &Call, parents: &[&Row], rows: &Rows) -> Result<Vec<Option<Row>>> {
        let Some((_, column)) = self.relation.targets().find(|(model, _)| **model == rows.model) else {
            return Ok(Vec::new());
        };
        let columns = std::slice::from_ref(column);
        let key = |parent: &&Row| {
            let (model, _) = self.relation.target(parent.get(self.relation.type_column())?)?;
            Key::new(columns, parent.get(self.relation.id_column()).filter(|_| *model == rows.model))
        };
        let keys = parents.iter().map(key).collect();
        Ok(call.db().find_each(&rows.query(call).await?, columns, keys).await?)
    }
}

impl Resolver for Owners {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (parents, mut owners) = (call.rows()?, call.for_all(Data::NULL));
        let reads: Vec<_> = self.targets.iter().map(|rows| self.among(call, &parents, rows)).collect();
        for found in try_join_all(reads).await? {
            owners.iter_mut().zip(found).filter(|(_, row)| row.is_some()).for_each(|(owner, row)| *owner = row.into());
        }
        Ok(owners)
    }
}
