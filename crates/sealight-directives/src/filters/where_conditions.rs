use sealight_core::{Directive, QueryBinder, Restriction, Rewriter};
use sealight_db::{Filter, Query, naming::class_basename};
use sealight_sdl::{Fault, parse_type_ref};

use super::{builder::QueryBuilder, conditions, naming::Names};
use crate::column_enum::{Columns, type_prefix};

const SHARED_TYPES: &str = r#"
"How a column is compared with a value."
enum SQLOperator { EQ NEQ GT GTE LT LTE LIKE NOT_LIKE IN NOT_IN BETWEEN NOT_BETWEEN IS_NULL IS_NOT_NULL }
"Any value."
scalar Mixed @scalar(class: "Mixed")"#;

pub(crate) enum WhereConditions {
    OnModel,
    OnRelation,
}

#[derive(serde::Deserialize)]
struct Args {
    relation: Option<String>,
    handler: Option<String>,
}

impl Directive for WhereConditions {
    fn definition(&self) -> &str {
        match self {
            Self::OnModel => {
                r#""Lets clients send a tree of conditions. Write `_` as the argument's type, which is generated."
                directive @whereConditions(
                  "The only columns that clients can name, outside HAS."
                  columns: [String!]
                  "An enum whose values are those columns, in place of `columns`."
                  columnsEnum: String
                  "A registered query builder that applies the tree in its own way."
                  handler: String
                ) on ARGUMENT_DEFINITION"#
            }
            Self::OnRelation => {
                r#""Lets clients send a tree of conditions that at least one related row must meet."
                directive @whereHasConditions(
                  "The relation. For an argument called `hasPosts`, it is `posts`."
                  relation: String
                  "The only columns that clients can name, outside HAS."
                  columns: [String!]
                  "An enum whose values are those columns, in place of `columns`."
                  columnsEnum: String
                  "A registered query builder for the related model that applies the tree in its own way."
                  handler: String
                ) on ARGUMENT_DEFINITION"#
            }
        }
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let prefix = type_prefix(site);
        let suffix = if let Self::OnModel = self { "WhereConditions" } else { "WhereHasConditions" };
        let (name, column) = match site.args::<Columns>()?.enum_name(site, &prefix)? {
            Some(column) => (prefix + suffix, column),
            None => ("WhereConditions".to_owned(), "String".to_owned()),
        };
        if !site.has_type(&name) {
            site.add_types(&input_types(&name, &column))?;
            site.add_types(SHARED_TYPES)?;
        }
        let ty = parse_type_ref(&name, site.span())?;
        site.argument().into_iter().for_each(|argument| argument.ty = ty.clone());
        Ok(())
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (args, columns): (Args, Columns) = (query.args()?, query.args()?);
        let mut path = Vec::new();
        if let (Self::OnRelation, Some(argument)) = (self, query.argument()) {
            let bare = argument.name.strip_prefix("has").unwrap_or(&argument.name);
            let implied = bare.get(..1).unwrap_or_default().to_lowercase() + bare.get(1..).unwrap_or_default();
            for name in args.relation.unwrap_or(implied).split('.') {
                let parent = path.last().map_or(query.model(), sealight_db::Relation::target);
                path.push(query.catalog().plain_relation(parent, name)?);
            }
        }
        let relation = path.last().or(query.relation()).cloned();
        let model = path.last().map_or(query.model(), |last| last.target()).clone();
        columns.check(query, |name| Names::new(&model, relation.as_ref()).operand(name).map(drop));
        let handler = args.handler.filter(|name| class_basename(name) != "WhereConditionsHandler");
        let handler = handler.map(|name| QueryBuilder::for_model(query, &model, &name)).transpose()?;
        query.refine(move |call, tree, query| {
            if tree.is_null() {
                return Ok(());
            }
            let mut innermost = Query::new(&model);
            let narrowed = if path.is_empty() { &mut *query } else { &mut innermost };
            match &handler {
                Some(handler) => handler.apply(call, tree, narrowed)?,
                None => {
                    let names = Names::new(&model, relation.as_ref());
                    narrowed.filter(conditions::from_client(call, names, columns.is_listed(), &tree.to_json())?);
                }
            }
            if let Some((first, further)) = path.split_first() {
                let inner = further.iter().rev().fold(innermost, |inner, relation| {
                    Query::new(relation.parent()).filter(Filter::has(relation, inner)).clone()
                });
                query.filter(Filter::has(first, inner));
            }
            Ok(())
        });
        Ok(())
    }
}

fn input_types(name: &str, column: &str) -> String {
    let tree = |own: &str, column: &str| {
        format!(
            r#""A condition on a column, other conditions, or several of these, which must then all hold."
            input {own} {{
              "The column to compare." column: {column}
              "How to compare it." operator: SQLOperator = EQ
              "What to compare it with." value: Mixed
              "Conditions that must all hold." AND: [{own}!]
              "Conditions of which one must hold." OR: [{own}!]
              "A condition on the number of related rows." HAS: {name}Relation
            }}"#
        )
    };
    let relation = format!(
        r#""A condition on the number of related rows."
        input {name}Relation {{
          "The relation. Dots lead through several." relation: String!
          "How to compare the number." operator: SQLOperator = GTE
          "What to compare it with." amount: Int = 1
          "Which related rows count." condition: {name}HasCondition
        }}"#
    );
    [tree(name, column), relation, tree(&format!("{name}HasCondition"), "String")].join("\n")
}
