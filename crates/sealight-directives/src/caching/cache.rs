use std::time::Duration;

use sealight_core::{Call, Data, Directive, FieldBinder, Next, Result, Wrapper};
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
          "The seconds for which the value holds. Without it, until it is cleared, or for 30 days."
          maxAge: Int
          "Keeps a value for each user in any case. Guests share one."
          private: Boolean! = false
        ) on FIELD_DEFINITION"#
    }

    /// This phase comes after every wrapper of the earlier one, so a cached value cannot get around any of them.
    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Args { max_age, private } = field.args()?;
        if field.parent_type().name == field.document().subscription_name() {
            return Err(Fault::new("the events of a subscription cannot be cached"));
        }
        let age = max_age.filter(|seconds| *seconds > 0).map(|seconds| Duration::from_secs(seconds.into()));
        // An entry from before the field was changed must not be taken for one of the new field.
        let definition = format!("{}{:?}", field.definition().ty, spelling(field));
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
    async fn wrap(&self, mut call: Call, next: Next) -> Result<Vec<Data>> {
        // What a transaction sees may never be committed.
        if call.db().is_in_transaction() {
            return next.run(call).await;
        }
        let keys = self.keys(&call).await;
        let wanted: Vec<_> = keys.iter().flatten().flat_map(|it| [it.shared.clone(), it.own.clone()]).collect();
        let mut stored = call.store().get(&wanted).await.into_iter();
        let mut cached = |keys: &Option<Keys>| {
            let (shared, own) = keys.as_ref().map(|_| (stored.next().flatten(), stored.next().flatten()))?;
            Data::from_bytes(&own.or(shared)?, call.catalog())
        };
        let mut values: Vec<_> = keys.iter().map(&mut cached).collect();

        let missing = call.parents().iter().zip(&values).filter(|(_, value)| value.is_none()).map(|(it, _)| it.clone());
        call = call.clone().with_parents(missing.collect());
        call.select_everything();
        let reads = call.watch_reads();
        let mut fresh = next.run(call.clone()).await?.into_iter();
        let mut entries = Vec::new();
        for (value, keys) in values.iter_mut().zip(keys).filter(|(value, _)| value.is_none()) {
            *value = fresh.next();
            let key = keys.map(|keys| if self.is_private || reads.user() { keys.own } else { keys.shared });
            // Nothing says which requests would have the same extensions.
            entries.extend(key.filter(|_| !reads.extension()).zip(value.as_ref().and_then(Data::to_bytes)));
        }
        call.store().put(entries, self.age).await;
        Ok(values.into_iter().flatten().collect())
    }
}

impl Cached {
    async fn keys(&self, call: &Call) -> Vec<Option<Keys>> {
        let (ty, field) = (call.parent_type(), call.field_name());
        let ids: Vec<_> = call.parents().iter().map(|parent| self.identity.of(parent)).collect();
        let both = |id: Option<&str>| [tag(ty, None, id), tag(ty, Some(field), id)];
        let tags: Vec<_> = both(None).into_iter().chain(ids.iter().flatten().flat_map(|id| both(Some(id)))).collect();
        let versions = call.store().versions(&tags).await;
        let mut versions = versions.chunks(2).map(|pair| format!("{pair:?}"));

        let (arguments, of_type) = (
            format!("{:?}", call.arguments().iter().map(|it| (it.name(), it.value().to_json())).collect::<Vec<_>>()),
            versions.next(),
        );
        let common =
            digest(&[ty, field, &self.definition, &arguments, &call.rules_in_force(), &of_type.unwrap_or_default()]);
        let user = call
            .user()
            .map(|user| format!("{}:{:?}:{}", user.guard(), user.row().map(|it| it.model().table()), user.key()));
        let keys = |(id, parent): (Option<String>, &Data)| {
            let (id, version) = (id?, versions.next()?);
            let pivot = parent
                .as_row()
                .and_then(|row| row.pivot())
                .filter(|_| field == "pivot")
                .map(|it| it.to_json().to_string());
            let key = |owner: &str| {
                format!("cache:{}", digest(&[&common, &id, &version, pivot.as_deref().unwrap_or_default(), owner]))
            };
            Some(Keys { shared: key(""), own: key(user.as_deref().unwrap_or("guest")) })
        };
        ids.into_iter().zip(call.parents()).map(keys).collect()
    }
}
