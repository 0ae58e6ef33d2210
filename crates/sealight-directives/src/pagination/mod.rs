//! Pages of a list: numbered, by position, or by keyset.

mod cursor;
mod edges;
mod keyset;
mod offset;
mod page_resolver;
pub(crate) mod paginate;
mod types;

use sealight_core::{Binder, Call, Error, FieldBinder, Result, Settings};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Fault, FieldDef, Name};

pub use self::page_resolver::{Page, PageResolver, Window};
pub(crate) use self::{offset::RELAY_INFO, types::rewrite};
use crate::reading::Rows;

/// The arguments that every paginating directive has besides `type`.
macro_rules! page_arguments {
    () => {
        r#"
        "The size of a page if the client gives none. Null overrides the setting, so that the client must."
        defaultCount: Int
        "The largest page that a client can ask for. Null overrides the setting, so that any size goes."
        maxCount: Int
        "#
    };
}
pub(crate) use page_arguments;

pub(crate) const STYLES: &str = r#"
enum PaginateType {
  "Numbered pages with a total."
  PAGINATOR
  "Numbered pages without a total."
  SIMPLE
  "A Relay connection whose cursors are positions."
  CONNECTION
  "A Relay connection whose cursors hold the values of the order. It runs both ways, and stays fast and exact."
  KEYSET
}"#;

#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub(crate) enum Style {
    Paginator,
    Simple,
    Connection,
    Keyset,
}

/// What a directive's arguments and the settings say about a field's pages.
pub(crate) struct Paging {
    style: Style,
    pub default_count: Option<u64>,
    max_count: Option<u64>,
    edge_type: Option<String>,
    /// The argument that holds the size.
    amount: String,
}

impl Paging {
    /// `None` if the directive has no `type`.
    pub(crate) fn of(directive: &DirectiveUse, settings: &Settings) -> Result<Option<Self>, Fault> {
        #[derive(serde::Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Args {
            r#type: Option<Style>,
            edge_type: Option<String>,
        }
        let Args { r#type: Some(style), edge_type } = directive.parse()? else { return Ok(None) };
        let count = |name: &str, setting: Option<u32>| match directive.argument(name) {
            None => Ok(setting.map(u64::from)),
            Some(ConstValue::Number(number)) if number.is_u64() => Ok(number.as_u64()),
            Some(ConstValue::Null) => Ok(None),
            Some(_) => Err(Fault::new(format!("`{name}` cannot be negative")).at(directive.span_of(name))),
        };
        let defaults = &settings.pagination;
        let is_numbered = matches!(style, Style::Paginator | Style::Simple);
        Ok(Some(Self {
            style,
            default_count: count("defaultCount", defaults.default_count)?.filter(|count| *count > 0),
            max_count: count("maxCount", defaults.max_count)?,
            edge_type,
            amount: if is_numbered { defaults.amount_argument.clone() } else { "first".into() },
        }))
    }

    /// The type of the items, which [`rewrite`] has wrapped in that of the field.
    pub(crate) fn item_type<'d>(&self, document: &'d Document, field: &FieldDef) -> Result<&'d Name, Fault> {
        let below = |ty: &Name, name: &str| {
            let found = document.types.get(ty.as_str()).and_then(|ty| ty.field(name));
            found.map(|it| it.ty.name()).ok_or_else(|| Fault::new(format!("a page needs a field `{name}` in `{ty}`")))
        };
        match self.style {
            Style::Paginator | Style::Simple => below(field.ty.name(), "data"),
            Style::Connection | Style::Keyset => below(below(field.ty.name(), "edges")?, "node"),
        }
    }

    /// Resolves the field with pages of `rows`.
    pub(crate) fn resolve(self, field: &mut FieldBinder<'_>, rows: Rows) -> Result<(), Fault> {
        match self.style {
            Style::Keyset => keyset::resolve(self, field, rows),
            _ => offset::resolve(self, field, rows),
        }
    }

    /// The size that the client gave in the argument `name`.
    fn size(&self, call: &Call, name: &str) -> Result<Option<u64>> {
        size(call, name, self.max_count)
    }
}

/// The number of items that the client gave in the argument `name`.
pub(crate) fn size(call: &Call, name: &str, most: Option<u64>) -> Result<Option<u64>> {
    let Some(size) = call.arg::<Option<i64>>(name)? else { return Ok(None) };
    match (u64::try_from(size), most) {
        (Err(_), _) => Err(Error::bad_input(format!("\"{name}\" cannot be negative."))),
        (Ok(size), Some(most)) if size > most => Err(Error::bad_input(format!("\"{name}\" can be at most {most}."))),
        (Ok(size), _) => Ok(Some(size)),
    }
}

/// The type of the rows that a field gives, whether or not the directive paginates it.
pub(crate) fn item_type<'b>(binder: &Binder<'b>, field: &'b FieldDef) -> Result<&'b Name, Fault> {
    match Paging::of(binder.directive(), binder.settings())? {
        Some(paging) => paging.item_type(binder.document(), field),
        None => Ok(field.ty.name()),
    }
}
