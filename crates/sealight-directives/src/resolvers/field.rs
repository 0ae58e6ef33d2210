use std::sync::Arc;

use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result, SchemaBinder, Settings};
use sealight_sdl::{Document, Fault, TypeKind};

use super::{
    named::{Completion, NamedResolver, ResolverReads},
    strays::KnownNames,
};
use crate::reading::Rows;

#[derive(Default)]
pub(crate) struct Field(KnownNames);

#[derive(serde::Deserialize)]
struct Args {
    resolver: String,
}

impl Directive for Field {
    fn definition(&self) -> &str {
        r#""Resolves a field with registered code. A resolver named like `Query.hello` needs no directive."
        directive @field("The resolver's name." resolver: String!) on FIELD_DEFINITION"#
    }

    fn prepare(&self, document: &mut Document, _: &Settings) {
        self.0.note(document);
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        self.0.report_strays(schema);
        Ok(())
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        resolve(field, &field.args::<Args>()?.resolver)
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let name = format!("{}.{}", field.parent_type().name, field.definition().name);
        if field.registry().get::<NamedResolver>(&name).is_some() { resolve(field, &name) } else { Ok(()) }
    }
}

pub(crate) fn resolve(field: &mut FieldBinder<'_>, name: &str) -> Result<(), Fault> {
    let (resolver, name) = (NamedResolver::named(field, name)?, name.strip_suffix("@__invoke").unwrap_or(name));
    if let (Some(reads), Some(model)) = (field.registry().get::<ResolverReads>(name), field.parent().model()) {
        field.reads(reads.0.iter().map(|column| model.column(column)).collect::<Result<Vec<_>, _>>()?);
    }
    let source = resolver.source(field)?;
    let ty = &field.definition().ty;
    if let (Some(model), Some(TypeKind::Scalar | TypeKind::Enum)) =
        (source.model(), field.document().kind_of(ty.name()))
    {
        return Err(Fault::new(format!(
            "the resolver `{name}` gives rows of `{}`, which cannot be a `{ty}`",
            model.name()
        )));
    }
    let rows = source.model().filter(|_| resolver.is_query).map(|model| Rows::new(field, model)).transpose()?;
    let completion = rows.map(|rows| Completion { rows, is_list: ty.is_list() });
    field.resolve(source, ByCode(resolver, completion))
}

struct ByCode(Arc<NamedResolver>, Option<Completion>);

impl Resolver for ByCode {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        self.0.values(call, self.1.as_ref()).await
    }
}
