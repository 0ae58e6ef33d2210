//! Sealight's built-in directives. They use only the public hooks of `sealight-core`, as an application's do.
//!
//! The public types here are what those directives look up in the registry. Applications register them through the
//! builder of the `sealight` crate.

mod auth;
mod authorization;
mod caching;
mod column_enum;
mod crud;
mod extension;
mod federation;
mod filters;
mod keys;
mod literal;
mod older;
mod order;
mod pagination;
mod reading;
mod relations;
mod relay;
mod resolvers;
mod sanitizing;
mod search;
mod serving;
mod subscriptions;
mod types;
mod uses;
mod validation;
mod writing;

use std::sync::Arc;

use sealight_core::{Blueprint, Directive};
use sealight_db::RelationKind;

pub use self::{
    auth::inject::ContextValue,
    authorization::{
        Decision,
        policy::{Policy, PolicyCall},
        row_rule::GlobalScope,
        write_rule::{Change, WriteRule},
    },
    extension::{
        bind::Binding,
        complexity::ComplexityResolver,
        event::{Event, Listeners},
        method::Method,
        middleware::Middleware,
    },
    federation::{EntityResolver, external_fields, subgraph_sdl},
    filters::{builder::QueryBuilder, scope::Scope},
    pagination::{Page, PageResolver, Window},
    resolvers::named::{Answer, NamedResolver, ResolverReads},
    search::engine::{RegisteredEngine, Search, SearchEngine},
    serving::throttle::{ClientAddress, RateLimit, RateLimiter},
    subscriptions::steps::{NamedSubscription, Subscription},
    types::{abstract_type::TypeResolver, scalar::NamedScalar},
    validation::{
        custom_rule::{CustomRule, RuleCheck},
        derived::Validated,
        rule_table::RuleTable,
        validator::NamedValidator,
    },
};
use self::{
    authorization::can::{Can, Form},
    relations::{preload::Preload, relation::Related},
    writing::{
        delete::Delete,
        save::{Save, Verb},
    },
};

/// Adds the built-in directives and scalars.
pub fn install(blueprint: &mut Blueprint) {
    blueprint.directives.extend(built_ins());
    blueprint.steps.push(GlobalScope::bind_all);
    blueprint.steps.push(WriteRule::bind_all);
    NamedScalar::register_built_ins(&mut blueprint.registry);
    blueprint.registry.insert("_Any", NamedScalar::new(federation::Any));
}

/// In the order in which they rewrite the schema and offer their conventions.
fn built_ins() -> Vec<Arc<dyn Directive>> {
    vec![
        Arc::new(older::OlderSpellings),
        Arc::new(extension::namespace::Namespace),
        // What is hidden must not generate anything, and the application's resolvers beat every other convention.
        Arc::new(types::visibility::Visibility::Show),
        Arc::new(types::visibility::Visibility::Hide),
        Arc::new(extension::feature::Feature),
        Arc::new(subscriptions::subscription::SubscriptionClass),
        Arc::new(resolvers::field::Field::default()),
        // A whole API. It reads its types as they were written, so it comes before all that change them.
        Arc::new(crud::Crud),
        Arc::new(crud::Mark::Hidden),
        Arc::new(crud::Mark::ReadOnly),
        Arc::new(crud::Mark::Unique),
        Arc::new(crud::CrudField),
        Arc::new(crud::CrudGuard),
        Arc::new(crud::CrudQuery),
        Arc::new(crud::CrudWrite),
        // Types and names
        Arc::new(types::abstract_type::AbstractType::Interface),
        Arc::new(types::abstract_type::AbstractType::Union),
        Arc::new(types::drop::Drop),
        Arc::new(types::enum_value::EnumValue),
        Arc::new(types::model::Model),
        Arc::new(types::namespaced::Namespaced),
        Arc::new(types::rename::Rename),
        Arc::new(types::scalar::ScalarClass),
        Arc::new(types::spread::Spread),
        // Reading
        Arc::new(reading::aggregate::AggregateColumn),
        Arc::new(reading::all::All),
        Arc::new(reading::count::Count),
        Arc::new(reading::find::Find),
        Arc::new(reading::first::First),
        Arc::new(pagination::paginate::Paginate::new()),
        Arc::new(order::OrderBy),
        Arc::new(relay::global_id::GlobalId),
        Arc::new(relay::node::Node),
        Arc::new(search::FullText),
        // Filters
        Arc::new(filters::between::Range::Inside),
        Arc::new(filters::between::Range::Outside),
        Arc::new(filters::builder::Builder),
        Arc::new(filters::equality::Equality::Eq),
        Arc::new(filters::equality::Equality::Neq),
        Arc::new(filters::json_contains::JsonContains),
        Arc::new(filters::like::Like),
        Arc::new(filters::limit::Limit),
        Arc::new(filters::membership::Membership::In),
        Arc::new(filters::membership::Membership::NotIn),
        Arc::new(filters::null::NullTest::Null),
        Arc::new(filters::null::NullTest::NotNull),
        Arc::new(filters::scope::ScopeArgument),
        Arc::new(filters::soft_deletes::SoftDeletes),
        Arc::new(filters::trashed::TrashedArgument),
        Arc::new(filters::where_clause::Where),
        Arc::new(filters::where_conditions::WhereConditions::OnModel),
        Arc::new(filters::where_conditions::WhereConditions::OnRelation),
        Arc::new(filters::where_key::WhereKey),
        Arc::new(filters::without_global_scopes::WithoutGlobalScopes),
        // Relations
        Arc::new(Related::new(RelationKind::BelongsTo)),
        Arc::new(Related::new(RelationKind::BelongsToMany)),
        Arc::new(Related::new(RelationKind::HasMany)),
        Arc::new(Related::new(RelationKind::HasManyThrough)),
        Arc::new(Related::new(RelationKind::HasOne)),
        Arc::new(Related::new(RelationKind::HasOneThrough)),
        Arc::new(Related::new(RelationKind::MorphMany)),
        Arc::new(Related::new(RelationKind::MorphOne)),
        Arc::new(Related::new(RelationKind::MorphToMany)),
        Arc::new(relations::morph_to::MorphToField::new()),
        Arc::new(Preload::LazyLoad),
        Arc::new(Preload::With),
        Arc::new(Preload::WithCount),
        // Writing
        Arc::new(Save::one(Verb::Create)),
        Arc::new(Save::one(Verb::Update)),
        Arc::new(Save::one(Verb::Upsert)),
        Arc::new(Save::many(Verb::Create)),
        Arc::new(Save::many(Verb::Update)),
        Arc::new(Save::many(Verb::Upsert)),
        Arc::new(Delete::Softly),
        Arc::new(Delete::ForGood),
        Arc::new(Delete::Undo),
        Arc::new(writing::nest::Nest),
        // Sanitizing and validation
        Arc::new(sanitizing::trim::Trim),
        Arc::new(sanitizing::empty_to_null::EmptyToNull),
        Arc::new(sanitizing::hash::Hash::Current),
        Arc::new(sanitizing::hash::Hash::Bcrypt),
        Arc::new(validation::rules::Rules::ForEach),
        Arc::new(validation::rules::Rules::ForList),
        Arc::new(validation::validator::ValidatorClass),
        // The signed-in user
        Arc::new(auth::current_user::Auth),
        Arc::new(auth::guard::Guard),
        Arc::new(auth::inject::Inject),
        Arc::new(auth::where_auth::WhereAuth),
        // Policies
        Arc::new(Can::new(Form::Any)),
        Arc::new(Can::new(Form::Find)),
        Arc::new(Can::new(Form::Model)),
        Arc::new(Can::new(Form::Query)),
        Arc::new(Can::new(Form::Resolved)),
        Arc::new(Can::new(Form::Root)),
        // Serving
        Arc::new(caching::cache::Cache),
        Arc::new(caching::cache_control::CacheControl),
        Arc::new(caching::cache_key::CacheKey),
        Arc::new(caching::clear_cache::ClearCache),
        Arc::new(serving::deferred::Async),
        Arc::new(serving::throttle::Throttle),
        Arc::new(subscriptions::broadcast::Broadcast),
        // The application's code
        Arc::new(extension::bind::Bind),
        Arc::new(extension::complexity::Complexity),
        Arc::new(extension::event::Dispatch),
        Arc::new(extension::method::MethodField),
        Arc::new(extension::middleware::Checks),
        // Federation. Its conventions are for the fields that nothing else provides.
        Arc::new(federation::Annotation::Extends),
        Arc::new(federation::Annotation::Inaccessible),
        Arc::new(federation::Annotation::InterfaceObject),
        Arc::new(federation::Annotation::Override),
        Arc::new(federation::Annotation::Shareable),
        Arc::new(federation::Annotation::Tag),
        Arc::new(federation::ComposeDirective),
        Arc::new(federation::Dependency::Provides),
        Arc::new(federation::Dependency::Requires),
        Arc::new(federation::External),
        Arc::new(federation::Link),
        Arc::new(federation::Key),
    ]
}
