//! Runs the Rust examples in the README and in `docs/` as doctests. An application needs no such file.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/architecture.md")]
mod architecture {}

#[doc = include_str!("../../../docs/authorization.md")]
mod authorization {}

#[doc = include_str!("../../../docs/benchmarks.md")]
mod benchmarks {}

#[doc = include_str!("../../../docs/caching.md")]
mod caching {}

#[doc = include_str!("../../../docs/command-line.md")]
mod command_line {}

#[doc = include_str!("../../../docs/configuration.md")]
mod configuration {}

#[doc = include_str!("../../../docs/crud.md")]
mod crud {}

#[doc = include_str!("../../../docs/custom-directives.md")]
mod custom_directives {}

#[doc = include_str!("../../../docs/deployment.md")]
mod deployment {}

#[doc = include_str!("../../../docs/directives.md")]
mod directives {}

#[doc = include_str!("../../../docs/federation.md")]
mod federation {}

#[doc = include_str!("../../../docs/hooks.md")]
mod hooks {}

#[doc = include_str!("../../../docs/http.md")]
mod http {}

#[doc = include_str!("../../../docs/instances.md")]
mod instances {}

#[doc = include_str!("../../../docs/migrating.md")]
mod migrating {}

#[doc = include_str!("../../../docs/models.md")]
mod models {}

#[doc = include_str!("../../../docs/reading.md")]
mod reading {}

#[doc = include_str!("../../../docs/resolvers.md")]
mod resolvers {}

#[doc = include_str!("../../../docs/schema.md")]
mod schema {}

#[doc = include_str!("../../../docs/subscriptions.md")]
mod subscriptions {}

#[doc = include_str!("../../../docs/testing.md")]
mod testing {}

#[doc = include_str!("../../../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../../../docs/validation-rules.md")]
mod validation_rules {}

#[doc = include_str!("../../../docs/validation.md")]
mod validation {}

#[doc = include_str!("../../../docs/writing.md")]
mod writing {}
