//! Everything that `sealight.toml` can say.

use std::{collections::BTreeMap, path::Path};

use sealight_db::ModelSettings;
use sealight_sdl::Fault;
use serde::Deserialize;

/// The settings of one schema. Start from [`Default`] or from a file, and change the fields.
///
/// ```
/// # use sealight_core::Settings;
/// let mut settings = Settings::from_toml("limits.depth = 8")?;
/// settings.debug = true;
/// assert_eq!((settings.limits.depth, settings.limits.nesting), (8, 64));
/// # Ok::<_, sealight_core::SettingsError>(())
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The name of the environment, for the parts of a schema that only some have.
    pub environment: String,
    /// Whether clients see the messages of internal errors.
    pub debug: bool,
    /// Whether clients can select `__schema` and `__type`.
    pub introspection: bool,
    /// What precedes a model's name in a polymorphic `_type` column.
    pub morph_prefix: String,
    /// Columns of any table that clients may not filter or order by, besides `password` and `remember_token`.
    pub secret_columns: Vec<String>,
    /// Whether clients can name only the columns and relations that the schema shows.
    pub exposed_only: bool,
    /// Whether every string argument is trimmed.
    pub trim_strings: bool,
    /// Whether every empty string becomes null where its type allows that.
    pub empty_strings_to_null: bool,
    /// The name of the field that holds a node's global id.
    pub global_id_field: String,
    /// Which features are on, for the parts of a schema that depend on one.
    pub features: BTreeMap<String, bool>,
    /// Who the users are.
    pub auth: AuthSettings,
    /// How much one request may ask for.
    pub limits: Limits,
    /// How clients reach the schema.
    pub http: crate::HttpSettings,
    /// Where caches, counters and broadcasts are kept.
    pub store: sealight_store::StoreSettings,
    /// The sizes of pages.
    pub pagination: PaginationSettings,
    /// The names in order clauses.
    pub order_by: OrderSettings,
    /// The wording of validation failures.
    pub validation: ValidationSettings,
    /// The strength of password hashes.
    pub hashing: HashSettings,
    /// What differs from the conventions, by model.
    pub models: BTreeMap<String, ModelSettings>,
}

/// The `[auth]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AuthSettings {
    /// The model whose rows sign in.
    pub model: String,
    /// The ways to sign in that the schema may name. The first is the default.
    pub guards: Vec<String>,
}

/// The `[limits]` table.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes in a request's body.
    pub body_bytes: usize,
    /// Brackets inside one another, in the query or a variable. At most 128.
    pub nesting: usize,
    /// Fields inside one another.
    pub depth: usize,
    /// The selections in a document, with its fragments expanded.
    pub selections: usize,
    /// The cost of an operation, in which each field counts one unless a directive says otherwise. None by default.
    pub complexity: Option<u64>,
    /// The objects in a response.
    pub objects: u64,
    /// The bytes in a response.
    pub response_bytes: usize,
    /// The time for one request, or `inf` for no limit.
    pub seconds: f64,
    /// The memory for parsed queries and their plans, by estimate.
    pub plan_cache_bytes: u64,
}

/// The `[pagination]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PaginationSettings {
    /// The size of a page where neither the field nor the client gives one.
    pub default_count: Option<u32>,
    /// The largest page of a field that sets no maximum.
    pub max_count: Option<u32>,
    /// The name of the argument for the size of a numbered page.
    pub amount_argument: String,
}

/// The `[order_by]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OrderSettings {
    /// The name of the input field that holds the column.
    pub column_field: String,
}

/// The `[validation]` table.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ValidationSettings {
    /// Message templates by rule, and display names under `attributes.<name>`.
    pub messages: BTreeMap<String, String>,
}

/// The `[hashing]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HashSettings {
    /// bcrypt's cost, from 4 to 31.
    pub rounds: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            environment: "production".into(),
            debug: false,
            introspection: true,
            morph_prefix: String::new(),
            secret_columns: Vec::new(),
            exposed_only: false,
            trim_strings: false,
            empty_strings_to_null: false,
            global_id_field: "id".into(),
            features: BTreeMap::new(),
            auth: AuthSettings::default(),
            limits: Limits::default(),
            http: crate::HttpSettings::default(),
            store: sealight_store::StoreSettings::default(),
            pagination: PaginationSettings::default(),
            order_by: OrderSettings::default(),
            validation: ValidationSettings::default(),
            hashing: HashSettings::default(),
            models: BTreeMap::new(),
        }
    }
}

impl Default for AuthSettings {
    fn default() -> Self {
        Self { model: "User".into(), guards: vec!["api".into()] }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 2 << 20,
            nesting: 64,
            depth: 20,
            selections: 10_000,
            complexity: None,
            objects: 1_000_000,
            response_bytes: 256 << 20,
            seconds: 30.0,
            plan_cache_bytes: 32 << 20,
        }
    }
}

impl Default for PaginationSettings {
    fn default() -> Self {
        Self { default_count: None, max_count: None, amount_argument: "first".into() }
    }
}

impl Default for OrderSettings {
    fn default() -> Self {
        Self { column_field: "column".into() }
    }
}

impl Default for HashSettings {
    fn default() -> Self {
        Self { rounds: 12 }
    }
}

/// Why settings could not be read.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct SettingsError(String);

impl SettingsError {
    /// The line itself is not shown, because a store's URL may hold a password.
    fn explain(error: &toml::de::Error, text: &str) -> Self {
        let (before, after) = text.split_at_checked(error.span().unwrap_or_default().start).unwrap_or_default();
        let message: Vec<_> =
            error.message().split('"').map(|part| if part.contains("://") { "…" } else { part }).collect();
        let mut fault = Fault::new(format!("line {}: {}", before.matches('\n').count() + 1, message.join("\"")));
        // serde quotes the unknown key, and then each known one.
        let mut keys = error.message().split('`').skip(1).step_by(2);
        if let Some(written) = keys.next().filter(|_| error.message().starts_with("unknown ")) {
            fault = fault.suggest(written, keys);
        }
        let mut near = before.chars().rev().take(1).chain(after.chars().take_while(|it| *it != '\n'));
        if let Some(odd) = near.find(|it| !it.is_ascii() && (it.is_whitespace() || "\u{200b}‘’“”".contains(*it)))
        {
            fault =
                fault.help(format!("retype the character U+{:04X}, which is no plain space or quote", u32::from(odd)));
        }
        Self(fault.to_string())
    }
}

impl Settings {
    /// Reads the text of a `sealight.toml`.
    pub fn from_toml(text: &str) -> Result<Self, SettingsError> {
        toml::from_str(text).map_err(|error| SettingsError::explain(&error, text))
    }

    /// Reads a `sealight.toml`.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, SettingsError> {
        let path = path.as_ref();
        let fault = |reason: &dyn std::fmt::Display| SettingsError(format!("{}: {reason}", path.display()));
        let bytes = std::fs::read(path).map_err(|error| fault(&error))?;
        Self::from_toml(&sealight_sdl::decode_text(&bytes).map_err(|error| fault(&error))?).map_err(|it| fault(&it))
    }
}
