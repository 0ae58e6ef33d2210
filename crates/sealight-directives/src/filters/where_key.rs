use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::Filter;
use sealight_sdl::Fault;

use super::filter_by;
use crate::{keys::key_of, literal::with_literal};

pub(crate) struct WhereKey;

impl Directive for WhereKey {
    fn definition(&self) -> &str {
        with_literal!(
            r#""""
            Keeps the rows with this primary key, or one of these. A key of several columns is an input object with a
            field for each. Null filters nothing.
            """
            directive @whereKey(
              "The key or keys, where the directive stands on a field."
              value: Literal
            ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
        )
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (model, key) = (query.model().clone(), query.model().require_key()?);
        if let Some(argument) = query.argument().filter(|_| key.len() > 1) {
            let fields = query.fields_of(argument.ty.name()).unwrap_or_default();
            let is_given = |column| fields.iter().any(|field| model.find_column(field.name()) == Some(column));
            if let Some(missing) = key.iter().find(|column| !is_given(column)) {
                return Err(Fault::new(format!("`{}` has no field for `{}`", argument.name, missing.name()))
                    .help(format!("the key of `{}` has several columns, so it takes an input object", model.table())));
            }
        }
        filter_by(query, move |keys| match keys.is_null() {
            true => Ok(Filter::always()),
            false => {
                Ok(Filter::keys(model.key(), keys.items().iter().filter_map(|key| key_of(&model, model.key(), key))))
            }
        })
    }
}
