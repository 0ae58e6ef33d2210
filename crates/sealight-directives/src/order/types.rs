//! The input types of an order argument.

use sealight_core::{Rewriter, Settings};
use sealight_db::naming::studly;
use sealight_sdl::{Document, Fault, Span, parse_type_ref, parse_types};

use super::Args;
use crate::column_enum::type_prefix;

const SORT_ORDER: &str = r#""The direction of an order."
enum SortOrder { "The least first." ASC "The greatest first." DESC }"#;
const NULLS_ORDER: &str = r#""Where rows without a value go."
enum NullsOrder { FIRST LAST }"#;
const COUNT_ONLY: &str = r#""What can be computed from related rows."
enum OrderByRelationAggregateFunction { COUNT }"#;
const WITH_COLUMN: &str = r#""What can be computed from a column of related rows."
enum OrderByRelationWithColumnAggregateFunction { AVG MIN MAX SUM COUNT }"#;

/// Every Lighthouse schema has these types, so its own fields may refer to them.
pub(super) fn add_where_named(document: &mut Document, settings: &Settings) {
    let is_named = |document: &Document, name: &str| {
        let arguments = document.types.values().flat_map(|ty| &ty.fields).flat_map(|field| &field.arguments);
        arguments.chain(document.types.values().flat_map(|ty| &ty.inputs)).any(|input| input.ty.name() == name)
    };
    let plain = clause("OrderByClause", &format!("{}: String!", settings.order_by.column_field), "");
    for ty in parse_types(&format!("{plain}\n{SORT_ORDER}"), Span::default()).into_iter().flatten() {
        if !document.types.contains_key(ty.name.as_str()) && is_named(document, &ty.name) {
            document.types.insert(ty.name.to_string(), ty);
        }
    }
}

pub(super) fn generate(site: &mut Rewriter<'_>, args: &Args) -> Result<(), Fault> {
    let (prefix, field) = (type_prefix(site), &site.settings().order_by.column_field);
    let listed = args.columns.enum_name(site, &prefix)?;
    let column_type = listed.as_deref().unwrap_or("String");
    let mut more = String::new();
    if args.nulls_field {
        site.add_types(NULLS_ORDER)?;
        more += "\"Where rows without a value go.\" nulls: NullsOrder\n";
    }
    let (name, column) = match args.relations.as_deref().unwrap_or_default() {
        [] if listed.is_some() => (format!("{prefix}OrderByClause"), format!("{field}: {column_type}!")),
        [] if args.nulls_field => ("OrderByClauseWithNulls".to_owned(), format!("{field}: String!")),
        [] => ("OrderByClause".to_owned(), format!("{field}: String!")),
        relations => {
            let choices: Vec<_> = [field].into_iter().chain(relations.iter().map(|it| &it.relation)).collect();
            let alone = |own: &String| {
                let others: Vec<_> = choices.iter().filter(|it| **it != own).map(|it| it.as_str()).collect();
                format!("@rules(apply: [\"prohibits:{}\"])", others.join(","))
            };
            for related in relations {
                let (relation, name) = (&related.relation, format!("{prefix}{}", studly(&related.relation)));
                let (functions, fields) = match related.columns.enum_name(site, &name)? {
                    Some(column) => {
                        (WITH_COLUMN, format!("OrderByRelationWithColumnAggregateFunction! column: {column}"))
                    }
                    None => (COUNT_ONLY, "OrderByRelationAggregateFunction!".to_owned()),
                };
                site.add_types(&format!(
                    "{functions} \"An aggregate of {relation}.\" input {name} {{ aggregate: {fields} }}"
                ))?;
                more += &format!("\"Orders by an aggregate of {relation}.\" {relation}: {name} {}\n", alone(relation));
            }
            (format!("{prefix}RelationOrderByClause"), format!("{field}: {column_type} {}", alone(field)))
        }
    };
    if !site.has_type(&name) {
        site.add_types(&format!("{}\n{SORT_ORDER}", clause(&name, &column, &more)))?;
    }
    let ty = parse_type_ref(&format!("[{name}!]"), site.span())?;
    site.argument().into_iter().for_each(|argument| argument.ty = ty.clone());
    Ok(())
}

fn clause(name: &str, column: &str, more: &str) -> String {
    format!(
        r#""One term of an order." input {name} {{ "The column." {column} "The direction." order: SortOrder! {more} }}"#
    )
}
