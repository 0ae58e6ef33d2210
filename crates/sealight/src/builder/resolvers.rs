use sea_orm::{EntityTrait, TryIntoModel};
use sealight_core::{Call, Context, Data, IntoData, Result};
use sealight_db::Value;
use sealight_directives::{
    Answer, Binding, ContextValue, Method, NamedResolver, Page, PageResolver, ResolverReads, TypeResolver, Window,
};

use super::Builder;

/// # Resolvers
impl Builder {
    /// Resolves the field with a name like `"Query.greeting"`, or those whose `@field(resolver:)` is this name.
    ///
    /// It is called for each parent. If it returns a `Select`, the field's filters and order are added to that.
    pub fn resolver<Kind, T: Answer<Kind>, Fut: Future<Output = Result<T>> + Send + 'static>(
        self,
        name: &str,
        resolve: impl Fn(Call) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, NamedResolver::each(resolve))
    }

    /// Like [`resolver`](Self::resolver), but called once, to give one value for each of [`Call::parents`].
    pub fn batch_resolver<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Vec<T>>> + Send + 'static>(
        self,
        name: &str,
        resolve: impl Fn(Call) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, NamedResolver::batch(resolve))
    }

    /// Says which columns of its parent the resolver of that name reads, so that no others are selected for it. It must
    /// then read them from the [`Row`](crate::Row), because an entity's model needs all.
    pub fn resolver_reads<'c>(self, name: &str, columns: impl IntoIterator<Item = &'c str>) -> Self {
        self.register(name, ResolverReads(columns.into_iter().map(Into::into).collect()))
    }

    /// Names a function of an entity's model for `@method`.
    pub fn method<E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>, Kind, T: IntoData<Kind>>(
        mut self,
        _entity: E,
        name: &str,
        method: impl Fn(&E::Model, &Call) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        Method::register::<E, _, _>(&mut self.blueprint.registry, name, method);
        self
    }

    /// Names code for `@bind` that finds what a value stands for, or `None`.
    pub fn binding<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Option<T>>> + Send + 'static>(
        self,
        name: &str,
        find: impl Fn(Call, Value) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, Binding::new(find))
    }

    /// Names code for `@paginate(resolver:)` that supplies each page itself.
    pub fn page_resolver<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Page<T>>> + Send + 'static>(
        self,
        name: &str,
        fetch: impl Fn(Call, Window) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, PageResolver::new(fetch))
    }

    /// Names code for `@interface` and `@union` that gives the name of each object's type.
    pub fn type_resolver<Name: Into<String>>(
        self,
        name: &str,
        choose: impl Fn(&Context, &Data) -> Result<Name> + Send + Sync + 'static,
    ) -> Self {
        self.register(name, TypeResolver::new(choose))
    }

    /// Names a value of the request for `@inject(context:)`.
    pub fn context_value<T: serde::Serialize>(
        self,
        name: &str,
        read: impl Fn(&Context) -> T + Send + Sync + 'static,
    ) -> Self {
        self.register(name, ContextValue::new(read))
    }
}
