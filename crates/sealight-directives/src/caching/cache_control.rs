use std::collections::HashMap;

use http::{HeaderValue, header::CACHE_CONTROL};
use sealight_core::{Directive, OperationHook, OperationInfo, OperationKind, Response, SchemaBinder};
use sealight_sdl::{DirectiveUse, Document, Fault, FieldDef, TypeDef, TypeKind};

pub(crate) struct CacheControl;

#[derive(Clone, Copy, Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Hint {
    max_age: u32,
    scope: Scope,
    inherit_max_age: bool,
}

#[derive(Clone, Copy, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Scope {
    #[default]
    Public,
    Private,
}

impl Directive for CacheControl {
    fn definition(&self) -> &str {
        r#""""
        Sets the `Cache-Control` header of the queries that select this. The shortest age among their fields counts, and a
        root field or an object without a hint has none. A response with errors is never cached, and a user's is private.
        """
        directive @cacheControl(
          "The seconds for which the value holds." maxAge: Int! = 0
          "Whether shared caches may keep it." scope: CacheControlScope! = PUBLIC
          "Leaves the age to the other fields." inheritMaxAge: Boolean! = false
        ) on FIELD_DEFINITION | OBJECT | INTERFACE | UNION

        enum CacheControlScope { PUBLIC PRIVATE }"#
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let (document, mut hints) = (schema.document(), HashMap::<_, HashMap<_, _>>::new());
        let uses =
            document.types.values().flat_map(|ty| ty.fields.iter().flat_map(|it| &it.directives).chain(&ty.directives));
        if uses.into_iter().all(|it| it.name != "cacheControl") {
            return Ok(());
        }
        for ty in document.types.values() {
            for field in &ty.fields {
                let hint = hint(document, ty, field)?.map(|hint| (field.name.to_string(), hint));
                hints.entry(ty.name.to_string()).or_default().extend(hint);
            }
        }
        schema.add_hook(Header(hints));
        Ok(())
    }
}

fn hint(document: &Document, parent: &TypeDef, field: &FieldDef) -> Result<Option<Hint>, Fault> {
    let own = |uses: &[DirectiveUse]| {
        uses.iter().find(|it| it.name == "cacheControl" && !it.faulty).map(DirectiveUse::parse).transpose()
    };
    let is_composite = |ty: &&TypeDef| !matches!(ty.kind, TypeKind::Scalar | TypeKind::Enum);
    let ty = document.types.get(field.ty.name().as_str()).filter(is_composite);
    let hint = own(&field.directives)?.or(ty.map(|ty| own(&ty.directives)).transpose()?.flatten());
    // The parts of a page hold as long as the page does.
    let is_page = parent.field("paginatorInfo").or(parent.field("pageInfo")).is_some()
        || (parent.field("node").is_some() && parent.field("cursor").is_some());
    let needs_hint = parent.name == document.query_name() || (ty.is_some() && !is_page);
    Ok(hint.or(needs_hint.then(Hint::default)))
}

/// The hints by type and field.
struct Header(HashMap<String, HashMap<String, Hint>>);

impl OperationHook for Header {
    async fn after(&self, operation: &OperationInfo<'_>, response: &mut Response) {
        let fields = operation.fields();
        let hints: Vec<_> = fields.iter().filter_map(|(ty, field)| self.0.get(*ty)?.get(*field)).collect();
        let age = hints.iter().filter(|hint| !hint.inherit_max_age).map(|hint| hint.max_age).min().unwrap_or(0);
        let is_private = operation.context().user().is_some() || hints.iter().any(|hint| hint.scope == Scope::Private);
        let value = match operation.kind() == OperationKind::Query && age > 0 && response.errors().len() == 0 {
            true => format!("max-age={age}, {}", if is_private { "private" } else { "public" }),
            false => "no-cache, private".into(),
        };
        response.headers_mut().extend(HeaderValue::try_from(value).map(|value| (CACHE_CONTROL, value)));
    }
}
