use std::time::Duration;

use sealight_core::{Call, Data, Directive, FieldBinder, Next, Result, Wrapper};
use sealight_db::{Row, Value};
use sealight_sdl::Fault;

use super::{cache_key::Identity, digest, tag};

pub(crate) struct Cache;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    max_age: Option<u32>,
    private: bool,
}

impl Directive for Cache {
    fn definition(&self) -> &str {
        r#""""
        Keeps a field's value for each parent and each set of arguments. Guards and policies still run every time.
        A value that depended on the user is kept for that user alone, and one under row rules for the same rules alone.
        """
        directive @cache(
          "The seconds for which the value holds. Without it, or with 0, until it is cleared, or for 30 days."
          maxAge: Int
          "Keeps a value for each user in any case. Guests share one."
          private: Boolean! = false
        ) on FIELD_DEFINITION"#
    }

    /// `@with` asks its scopes in a wrapper of its own, which may come before the cache's.
    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        if field.definition().directives.iter().any(|it| it.name == "with" || it.name == "withCount") {
            field.before(|call| {
                call.watch_reads();
                Ok(())
            });
        }
        Ok(())
    }

    /// This phase comes after every wrapper of the earlier one, so a cached value cannot get around any of them.
    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Args { max_age, private } = field.args()?;
        if field.parent_type().name == field.document().subscription_name() {
            return Err(Fault::new("the events of a subscription cannot be cached"));
        }
        let age = max_age.filter(|seconds| *seconds > 0).map(|seconds| Duration::from_secs(seconds.into()));
        // An entry from before the field was changed must not be taken for one of the new field.
        let definition = format!("{:?} {} {:?}", field.parent().model(), field.definition().ty, spelling(field));
        field.wrap(Cached { identity: Identity::bind(field)?, definition, age, is_private: private });
        Ok(())
    }
}

fn spelling(field: &FieldBinder<'_>) -> Vec<String> {
    let definition = field.definition();
    let uses = definition.directives.iter().chain(definition.arguments.iter().flat_map(|it| &it.directives));
    let arguments = |it: &sealight_sdl::DirectiveUse| {
        it.arguments.iter().map(|(name, it)| format!(" {name}:{it}")).collect::<String>()
    };
    uses.map(|it| format!("{}{}", it.name, arguments(it))).collect()
}

struct Cached {
    identity: Identity,
    definition: String,
    age: Option<Duration>,
    is_private: bool,
}

/// Where one parent's value is kept: for everyone, and for this user.
struct Keys {
    shared: String,
    own: String,
}

impl Wrapper for Cached {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        // What a transaction sees may never be committed.
        if call.db().is_in_transaction() {
            return next.run(call).await;
        }
        let mut filling = call.clone();
        let reads = filling.watch_reads();
        let Some(keys) = self.keys(&call).await else { return next.run(call).await };
        let mut values = look_up(&call, &keys).await;

        let missing = call.parents().iter().zip(&values).filter(|(_, value)| value.is_none()).map(|(it, _)| it.clone());
        filling.select_everything();
        // A replica may not have the write yet for which the old value was cleared.
        filling.read_from_primary();
        let mut fresh = next.run(filling.with_parents(missing.collect())).await?.into_iter();
        let mut entries = Vec::new();
        for (value, keys) in values.iter_mut().zip(keys).filter(|(value, _)| value.is_none()) {
            *value = fresh.next();
            // Nothing says which requests would have the same extensions.
            let keys = keys.filter(|_| !reads.extension());
            let key = keys.map(|keys| if self.is_private || reads.user() { keys.own } else { keys.shared });
            entries.extend(key.and_then(|key| Some((key, value.as_ref()?.to_bytes()?))));
        }
        call.store().put(entries, self.age).await;
        Ok(values.into_iter().flatten().collect())
    }
}

async fn look_up(call: &Call, keys: &[Option<Keys>]) -> Vec<Option<Data>> {
    let wanted: Vec<_> = keys.iter().flatten().flat_map(|it| [it.shared.clone(), it.own.clone()]).collect();
    let mut stored = call.store().get(&wanted).await.into_iter();
    let cached = |keys: &Option<Keys>| {
        let (shared, own) = keys.as_ref().map(|_| (stored.next().flatten(), stored.next().flatten()))?;
        Data::from_bytes(&own.or(shared)?, call.catalog())
    };
    keys.iter().map(cached).collect()
}

impl Cached {
    /// The keys of each parent that has an identity, or `None` while the store is down.
    async fn keys(&self, call: &Call) -> Option<Vec<Option<Keys>>> {
        let (ty, field) = (call.parent_type(), call.field_name());
        let ids: Vec<_> = call.parents().iter().map(|parent| self.identity.of(parent)).collect();
        let both = |id: Option<&[Value]>| [tag(ty, None, id), tag(ty, Some(field), id)];
        let tags: Vec<_> = both(None).into_iter().chain(ids.iter().flatten().flat_map(|id| both(Some(id)))).collect();
        let versions = call.store().versions(&tags).await?;
        let mut versions = versions.chunks_exact(2).map(|pair| pair[0].and(pair[1]));
        let of_type = versions.next()?;

        // JSON shows the rows that are bound to arguments, and `Debug` what JSON would blur.
        let arguments = format!("{:?} {}", call.arguments(), call.arguments().to_json());
        let (common, user) = (digest(&[ty, field, &self.definition, &arguments, &call.rules_in_force()]), user(call));
        let keys = |(id, parent): (Option<_>, &Data)| {
            let (id, version) = (id?, versions.next()?.and(of_type));
            // This parent may have been read before the clear, so its value serves only parents that are the same.
            let state = version.is_recent.then(|| content(parent));
            let pivot = parent.as_row().and_then(Row::pivot).map(|pivot| content(&pivot.into()));
            let entry = format!("{id:?} {} {state:?} {pivot:?}", version.number);
            let key = |owner: &str| format!("cache:{}", digest(&[&common, &entry, owner]));
            Some(Keys { shared: key(""), own: key(&user) })
        };
        Some(ids.into_iter().zip(call.parents()).map(keys).collect())
    }
}

/// All that code can learn about the user, who may come with other claims or in another role next time.
fn user(call: &Call) -> String {
    let Some(user) = call.user() else { return "guest".into() };
    digest(&[
        user.guard(),
        &format!("{:?}", user.key()),
        &user.claims().to_string(),
        &content(&user.row().cloned().into()),
    ])
}

fn content(data: &Data) -> String {
    String::from_utf8(data.to_bytes().unwrap_or_default()).unwrap_or_default()
}
