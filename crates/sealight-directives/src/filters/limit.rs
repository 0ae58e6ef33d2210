use sealight_core::{Call, Data, Directive, Error, FieldBinder, Input, QueryBinder, Result, Rewriter};
use sealight_sdl::{DirectiveUse, Fault, Name};

pub(crate) struct Limit;

#[derive(serde::Deserialize)]
struct Args {
    builder: bool,
}

impl Directive for Limit {
    fn definition(&self) -> &str {
        r#""Cuts a list after as many items as the argument says: in SQL, and for each parent. Null cuts nothing."
        directive @limit(
          "Limits only the SQL query, and not a list that a custom resolver returns."
          builder: Boolean! = false
        ) on ARGUMENT_DEFINITION | FIELD_DEFINITION"#
    }

    /// Only a directive on the field can reach what a custom resolver returns.
    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let Some((name, ty)) = site.argument().map(|it| (it.name.clone(), it.ty.clone())) else { return Ok(()) };
        if ty.name() != "Int" || ty.is_list() {
            return Err(Fault::new(format!("`@limit` needs an `Int`, but `{name}` has the type `{ty}`")));
        }
        let (on_field, Args { builder }) = (DirectiveUse::new(Name::new("limit", site.span())), site.args()?);
        let field = site.field().filter(|field| !builder && field.directives.iter().all(|it| it.name != "limit"));
        field.into_iter().for_each(|field| field.directives.push(on_field.clone()));
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let is_limit = |it: &sealight_sdl::InputDef| it.directives.iter().any(|it| it.name == "limit");
        let slot = field.arguments().into_iter().find(|slot| slot.definition().is_some_and(is_limit));
        let name =
            slot.ok_or_else(|| Fault::new("`@limit` belongs on the argument that holds the number"))?.name().clone();
        field.after(move |call: &Call, list| match (call.arguments().get(&name).map(count), list) {
            (Some(Err(error)), _) => Data::Error(error),
            (Some(Ok(Some(count))), Data::List(items)) if items.len() > count => Data::List(items[..count].into()),
            (Some(Ok(Some(count))), Data::Value(sealight_db::Value::List(items))) => {
                items.into_iter().take(count).collect()
            }
            (_, list) => list,
        });
        Ok(())
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        query.refine(|_, value, query| {
            if let Some(count) = count(value)? {
                query.limit(count as u64);
            }
            Ok(())
        });
        Ok(())
    }
}

fn count(value: &Input) -> Result<Option<usize>> {
    let count = value.as_value().and_then(|value| value.as_i64()).map(usize::try_from);
    count.transpose().map_err(|_| Error::bad_input("A limit cannot be negative."))
}
