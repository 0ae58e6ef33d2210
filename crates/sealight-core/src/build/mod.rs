//! From schema files and a database to a bound schema, collecting every fault on the way.

mod directives;
mod fields;
mod inputs;
mod restrictions;
mod rewrite;
mod shapes;
mod types;

use std::{cell::RefCell, fmt, ops::Range, sync::Arc};

use foldhash::{HashMap, HashSet};
use sea_orm::DatabaseConnection;
use sealight_db::{Catalog, CatalogSettings, Db, DbError, Entity, Model};
use sealight_sdl::{
    DirectiveUse, Document, Fault, Faults, InputDef, Name, SchemaError, SchemaSource, Sources, Span, check_types, load,
};
use sealight_store::Store;

use self::{directives::Directives, shapes::Shapes};
use crate::{
    AuthSettings, Binder, Directive, Hooks, Registry, SchemaBinder, Settings,
    directive::TypeFacts,
    plan::Plans,
    rules::Rules,
    schema::{InputId, Inputs, NestedWrites, Schema},
    validation::Validator,
};

type Edit = dyn Fn(&mut Document) -> Result<(), Fault> + Send + Sync;
type Step = fn(&mut SchemaBinder<'_>) -> Result<(), Fault>;

/// Everything that a schema is built from.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Blueprint {
    /// The database. The default is none at all.
    pub connection: DatabaseConnection,
    /// Copies of the database, which take turns to answer queries.
    pub replicas: Vec<DatabaseConnection>,
    /// The schema's files.
    pub sources: Vec<SchemaSource>,
    /// The SeaORM entities.
    pub entities: Vec<Entity>,
    /// The directives. One takes the place of an earlier one with the same name.
    pub directives: Vec<Arc<dyn Directive>>,
    /// The code that runs around each operation, in this order.
    pub hooks: Hooks,
    /// What changes the document before any directive sees it.
    pub edits: Vec<Arc<Edit>>,
    /// What is bound for the whole schema, whichever directives the application has replaced.
    pub steps: Vec<Step>,
    /// The code that the schema names.
    pub registry: Registry,
    /// The settings.
    pub settings: Settings,
}

/// Why a schema could not be built.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The schema has faults, in itself or against the database.
    #[error(transparent)]
    Schema(SchemaError),
    /// The database's catalog could not be read.
    #[error("cannot read the database's catalog: {0}")]
    Database(#[source] DbError),
    /// The settings name no store that can be used.
    #[error(transparent)]
    Store(sealight_store::StoreError),
    /// A setting, or the file that it names, cannot be used.
    #[error("{0}")]
    Settings(String),
}

/// The same as `Display`, because this is what `main` and `unwrap` show.
impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

/// The state that all binders share.
pub(crate) struct Build<'b> {
    pub document: &'b Document,
    pub catalog: &'b Catalog,
    pub settings: &'b Settings,
    pub registry: &'b Registry,
    pub directives: &'b Directives,
    faults: RefCell<Faults>,
    types: HashMap<&'b str, TypeFacts>,
    pub inputs: Inputs,
    pub input_definitions: Vec<&'b InputDef>,
    /// By the names of type and field.
    arguments: HashMap<(&'b str, &'b str), Range<InputId>>,
    pub visited: RefCell<HashSet<String>>,
    pub taken_writes: RefCell<HashMap<(InputId, Model), bool>>,
    pub nested_writes: RefCell<NestedWrites>,
}

impl Blueprint {
    pub(crate) async fn build(self) -> Result<Schema, BuildError> {
        self.settings.http.check().map_err(BuildError::Settings)?;
        let Settings { morph_prefix, secret_columns, models, .. } = &self.settings;
        let settings = CatalogSettings { morph_prefix, secret_columns, models };
        let loaded = Catalog::load(&self.connection, &self.entities, settings).await;
        let (catalog, catalog_faults) = loaded.map_err(BuildError::Database)?;
        let (mut sources, mut faults) = (Sources::default(), Faults::default());
        faults.extend(catalog_faults.into_iter().map(Fault::from));
        // Without a table, any key is a user's. That must not follow from a typing error.
        if self.settings.auth.model != AuthSettings::default().model {
            faults.extend(
                catalog
                    .model(&self.settings.auth.model)
                    .err()
                    .map(|it| Fault::from(it).help("see `auth.model` in the settings")),
            );
        }
        let store = Store::open(&self.settings.store).await.map_err(BuildError::Store)?;
        self.bind(catalog, store, &mut sources, faults).map_err(|faults| BuildError::Schema(faults.into_error(sources)))
    }

    fn bind(
        self,
        mut catalog: Catalog,
        store: Store,
        sources: &mut Sources,
        mut faults: Faults,
    ) -> Result<Schema, Faults> {
        let Some(mut document) = load(&self.sources, sources, &mut faults) else { return Err(faults) };
        faults.extend(self.edits.iter().filter_map(|edit| edit(&mut document).err()));
        let directives = Directives::new(&self.directives, sources, &mut faults);
        rewrite::rewrite(&mut document, &self, &directives, &catalog, &mut faults);
        check_types(&document, &mut faults);

        let mut build = Build::new(&document, &catalog, &self, &directives, faults);
        build.bind_types();
        build.check_interfaces();
        build.declare();
        build.bind_inputs();
        let mut hooks = self.hooks.clone();
        let rules = build.bind_schema(&self.steps, &mut hooks);
        let (shapes, roots) = Shapes::bind(&build);
        let Build { faults, inputs, nested_writes, .. } = build;

        let mut faults = faults.into_inner();
        if !faults.is_empty() {
            return Err(faults);
        }
        catalog.seal();
        let document = Arc::new(document);
        let validator = Validator::new(document.clone()).map_err(|reason| {
            faults.push(Fault::new(reason));
            faults
        })?;
        Ok(Schema {
            db: Db::new(self.connection, self.replicas, self.settings.limits.objects),
            user_model: catalog.find_model(&self.settings.auth.model).cloned(),
            plans: Plans::new(self.settings.limits.plan_cache_bytes),
            settings: self.settings,
            hooks,
            store,
            tasks: Default::default(),
            nested_writes: nested_writes.into_inner(),
            document,
            definitions: directives.definitions,
            catalog,
            inputs,
            shapes,
            roots,
            rules,
            validator,
        })
    }
}

impl<'b> Build<'b> {
    fn new(
        document: &'b Document,
        catalog: &'b Catalog,
        Blueprint { settings, registry, .. }: &'b Blueprint,
        directives: &'b Directives,
        faults: Faults,
    ) -> Self {
        Self {
            document,
            catalog,
            settings,
            registry,
            directives,
            faults: faults.into(),
            types: HashMap::default(),
            inputs: Inputs::default(),
            input_definitions: Vec::new(),
            arguments: HashMap::default(),
            visited: RefCell::default(),
            taken_writes: RefCell::default(),
            nested_writes: RefCell::default(),
        }
    }

    pub(crate) fn report(&self, fault: Fault) {
        self.faults.borrow_mut().push(fault);
    }

    /// Runs a hook for each of `uses`, and says whether all of them are sound.
    pub(crate) fn each_directive<'u>(
        &self,
        uses: impl IntoIterator<Item = &'u DirectiveUse>,
        mut hook: impl FnMut(&dyn Directive, Binder<'_>) -> Result<(), Fault>,
    ) -> bool {
        let mut is_sound = true;
        for directive in uses {
            let implementation = self.directives.by_name.get(directive.name.as_str()).filter(|_| !directive.faulty);
            let outcome = implementation.map_or(Ok(()), |it| hook(&**it, Binder { build: self, directive }));
            is_sound &= outcome.is_ok() && !directive.faulty;
            if let Err(fault) = outcome {
                self.report(fault.or_at(directive.name.span()));
            }
        }
        is_sound
    }

    fn bind_schema(&self, steps: &[Step], hooks: &mut Hooks) -> Rules {
        let mut rules = Rules::default();
        for step in steps {
            let binder = Binder { build: self, directive: &DirectiveUse::new(Name::new("", Span::default())) };
            step(&mut SchemaBinder { binder, rules: &mut rules, hooks }).unwrap_or_else(|fault| self.report(fault));
        }
        for name in self.directives.by_name.keys() {
            self.each_directive([&DirectiveUse::new(Name::new(name, Span::default()))], |directive, binder| {
                directive.bind_schema(&mut SchemaBinder { binder, rules: &mut rules, hooks })
            });
        }
        rules
    }
}
