use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::{Filter, Query, Relation};
use sealight_sdl::Fault;

use super::Guards;

pub(crate) struct WhereAuth;

#[derive(serde::Deserialize)]
struct Args {
    relation: String,
}

impl Directive for WhereAuth {
    fn definition(&self) -> &str {
        r#""Keeps the rows that are related to the signed-in user. A guest gets none."
        directive @whereAuth(
          "The relation that leads to the user. Dots lead through several."
          relation: String!
          "The guards of which one must have admitted the user, if not the default one."
          guards: [String!]
        ) on FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (guards, path) = (Guards::listed(query, "guards")?, query.args::<Args>()?.relation);
        let mut relations: Vec<Relation> = Vec::new();
        for name in path.split('.') {
            let parent = relations.last().map_or(query.model(), Relation::target);
            relations.push(query.catalog().plain_relation(parent, name)?);
        }
        let users = relations.last().map_or(query.model(), Relation::target).clone();
        users.require_key()?;
        query.refine(move |call, _, query| {
            let user = guards.user(call).and_then(|user| user.row()).filter(|row| *row.model() == users);
            let is_user = Filter::keys(users.key(), user.and_then(|row| row.key()));
            let has =
                |inner, relation: &Relation| Filter::has(relation, Query::new(relation.target()).filter(inner).clone());
            query.filter(relations.iter().rev().fold(is_user, has));
            Ok(())
        });
        Ok(())
    }
}
