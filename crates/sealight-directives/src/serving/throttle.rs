use std::{net::IpAddr, sync::Arc, time::Duration};

use sealight_core::{Call, Context, Data, Directive, Error, FieldBinder, Guard, Restriction, Result};
use sealight_sdl::Fault;

use crate::caching::digest;

/// Where a request comes from, by which `@throttle` tells guests apart.
///
/// The router takes it from axum's `ConnectInfo<SocketAddr>`. Behind a proxy, a layer should put the real one among
/// the request's extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClientAddress(pub IpAddr);

/// How often something may happen.
#[derive(Clone, Debug)]
pub struct RateLimit {
    attempts: u64,
    window: Duration,
    key: Option<String>,
}

impl RateLimit {
    /// So many times in each window, for each user or else each client address.
    pub fn new(attempts: u64, window: Duration) -> Self {
        Self { attempts, window, key: None }
    }

    /// Counts by this key instead.
    #[must_use]
    pub fn by(self, key: impl Into<String>) -> Self {
        Self { key: Some(key.into()), ..self }
    }
}

type Limits = dyn Fn(&Context) -> Vec<RateLimit> + Send + Sync;

/// What `@throttle(name:)` names.
pub struct RateLimiter(Box<Limits>);

impl RateLimiter {
    /// `limits` gives all that hold for a request, which may be none.
    pub fn new<L: IntoIterator<Item = RateLimit>>(limits: impl Fn(&Context) -> L + Send + Sync + 'static) -> Self {
        Self(Box::new(move |context| limits(context).into_iter().collect()))
    }
}

pub(crate) struct Throttle;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Args {
    name: Option<String>,
    max_attempts: u64,
    decay_minutes: f64,
    prefix: Option<String>,
}

impl Directive for Throttle {
    fn definition(&self) -> &str {
        r#""Limits how often each user, or each guest's address, can run a field. Every alias counts, and so do attempts that fail."
        directive @throttle(
          "A registered rate limiter, in place of the other arguments." name: String
          "The attempts in one window." maxAttempts: Int! = 60
          "The length of a window." decayMinutes: Float! = 1.0
          "Fields with the same prefix and limit share their count. Without one, each field has its own." prefix: String
        ) on FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Field)
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Args { name, max_attempts, decay_minutes, prefix } = field.args()?;
        let window = Duration::try_from_secs_f64(decay_minutes * 60.0).ok().filter(|window| !window.is_zero());
        let limit =
            RateLimit::new(max_attempts, window.ok_or_else(|| Fault::new("`decayMinutes` must be above zero"))?);
        let limiter = match &name {
            Some(name) => field.registry().require("rate limiter", name)?,
            None => Arc::new(RateLimiter::new(move |_| [limit.clone()])),
        };
        let own = || format!("{}.{}", field.parent_type().name, field.definition().name);
        let counter =
            name.map(|name| format!("name {name}")).or(prefix.map(|it| format!("prefix {it}"))).unwrap_or_else(own);
        field.reads([]);
        let is_subscription = field.parent_type().name == field.document().subscription_name();
        field.async_guard(Throttled { limiter, counter, is_subscription });
        Ok(())
    }
}

struct Throttled {
    limiter: Arc<RateLimiter>,
    counter: String,
    is_subscription: bool,
}

impl Guard for Throttled {
    async fn check(&self, call: &Call) -> Result<()> {
        // Guards run again with each event as the parent, but only subscribing is an attempt.
        let is_event = self.is_subscription && !matches!(call.parents(), [Data::Record(root)] if root.is_empty());
        if is_event || call.is_retry() {
            return Ok(());
        }
        for RateLimit { attempts, window, key } in self.limiter.0(call) {
            let key = digest(&[&self.counter, &format!("{attempts}/{window:?}"), &key.unwrap_or_else(|| sender(call))]);
            let hits = call.store().hit(&key, window).await;
            if hits.count > attempts {
                let seconds = (hits.left.as_secs() + u64::from(hits.left.subsec_nanos() > 0)).max(1);
                let error = Error::new(format!("Too many attempts. Try again in {seconds} s."));
                return Err(error.with_code("RATE_LIMITED").with_extension("retryAfter", seconds));
            }
        }
        Ok(())
    }
}

fn sender(context: &Context) -> String {
    match (context.user(), context.get::<ClientAddress>().map(|it| it.0.to_canonical())) {
        (Some(user), _) => format!("user {} {}", user.guard(), user.key()),
        // One IPv6 client has a whole network to itself.
        (None, Some(IpAddr::V6(address))) => format!("network {:?}", &address.segments()[..4]),
        (None, address) => format!("address {address:?}"),
    }
}
