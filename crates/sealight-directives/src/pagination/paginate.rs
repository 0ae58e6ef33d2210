use sealight_core::{Directive, FieldBinder, Rewriter};
use sealight_sdl::Fault;

use super::{Paging, STYLES, Style, offset, page_arguments};
use crate::reading::{Rows, RowsArgs};

pub(crate) struct Paginate(String);

#[derive(serde::Deserialize)]
struct Args {
    resolver: Option<String>,
}

impl Paginate {
    pub(crate) fn new() -> Self {
        Self(format!(
            r#""Turns a list into pages. The field's type and its paging arguments are generated."
            directive @paginate(
              "The style of the pages."
              type: PaginateType! = PAGINATOR
              "The model, if it is not that of the field's type."
              model: String
              "A registered query builder that supplies the rows, in place of `model`."
              builder: String
              "A registered page resolver that supplies each page itself, in place of either."
              resolver: String
              "A registered function that computes the field's complexity."
              complexityResolver: String
              "Scopes of the model that always apply."
              scopes: [String!]
              {}
            ) on FIELD_DEFINITION
            {STYLES}"#,
            page_arguments!()
        ))
    }
}

impl Directive for Paginate {
    fn definition(&self) -> &str {
        &self.0
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        super::rewrite(site)
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Some(paging) = Paging::of(field.directive(), field.settings())? else { return Ok(()) };
        crate::extension::complexity::set_cost(field, "complexityResolver", paging.default_count)?;
        let Some(name) = field.args::<Args>()?.resolver else {
            let rows = Rows::of_model(field, paging.item_type(field.document(), field.definition())?)?;
            return paging.resolve(field, rows);
        };
        let RowsArgs { model, builder, scopes } = field.args()?;
        if model.or(builder).is_some() || scopes.is_some() || paging.style == Style::Keyset {
            return Err(Fault::new("a `resolver` goes with none of `model`, `builder`, `scopes` and `KEYSET`"));
        }
        offset::resolve_by(paging, field, field.registry().require("page resolver", &name)?)
    }
}
