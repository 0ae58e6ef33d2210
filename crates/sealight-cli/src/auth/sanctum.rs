//! Laravel Sanctum's tokens: `id|secret` or a bare secret, of which the table holds the SHA-256.

use chrono::{NaiveDateTime, TimeDelta, Utc};
use sea_orm::{ConnectionTrait, DatabaseConnection, DbBackend, DbErr, Statement};
use sealight::{Settings, SignedIn, Value};
use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use crate::error::Failure;

const COLUMNS: [&str; 6] = ["id", "tokenable_type", "tokenable_id", "abilities", "expires_at", "created_at"];
const GUARD: &str = "sanctum";

pub(super) struct Sanctum {
    db: DatabaseConnection,
    sql: String,
    owner_types: Vec<String>,
    lifetime: Option<TimeDelta>,
    /// Whether the settings know a guard of Sanctum's usual name. If not, its users are the default guard's.
    has_own_guard: bool,
}

impl Sanctum {
    pub(super) async fn new(
        db: &DatabaseConnection,
        settings: &Settings,
        minutes: Option<u32>,
    ) -> Result<Self, Failure> {
        let (text, parameter) = match db.get_database_backend() {
            DbBackend::Postgres => ("text", "$1"),
            DbBackend::MySql => ("char", "?"),
            _ => ("text", "?"),
        };
        let columns = COLUMNS.map(|column| format!("cast({column} as {text})")).join(", ");
        let sanctum = Self {
            db: db.clone(),
            sql: format!("select {columns} from personal_access_tokens where token = {parameter}"),
            owner_types: owner_types(settings),
            lifetime: minutes.map(|minutes| TimeDelta::minutes(minutes.into())),
            has_own_guard: settings.auth.guards.iter().any(|guard| guard == GUARD),
        };
        sanctum.user("").await.map_err(Failure::Sanctum)?;
        Ok(sanctum)
    }

    pub(super) async fn user(&self, token: &str) -> Result<Option<SignedIn>, DbErr> {
        let (id, secret) = token.split_once('|').map_or((None, token), |(id, secret)| (Some(id), secret));
        let hash = format!("{:x}", Sha256::digest(secret));
        let statement = Statement::from_sql_and_values(self.db.get_database_backend(), &self.sql, [hash.into()]);
        let Some(row) = self.db.query_one_raw(statement).await? else { return Ok(None) };
        let mut cells = COLUMNS.map(|_| None::<String>);
        for (at, cell) in cells.iter_mut().enumerate() {
            *cell = row.try_get_by_index(at)?;
        }
        let [own_id, Some(owner_type), Some(owner), abilities, expires_at, created_at] = cells else { return Ok(None) };
        let is_users = self.owner_types.contains(&owner_type);
        let by_age =
            self.lifetime.map(|lifetime| time(created_at).checked_add_signed(lifetime).unwrap_or(NaiveDateTime::MAX));
        let end = expires_at.map(|it| time(Some(it))).into_iter().chain(by_age).min().map(|end| end.and_utc());
        if !is_users || id.is_some_and(|id| Some(id) != own_id.as_deref()) || end.is_some_and(|end| end <= Utc::now()) {
            return Ok(None);
        }
        let abilities = abilities.and_then(|text| serde_json::from_str::<Json>(&text).ok());
        let user = SignedIn::with_key(owner).claims(json!({ "abilities": abilities }));
        let user = end.into_iter().map(Into::into).fold(user, SignedIn::until);
        Ok(Some(if self.has_own_guard { user.guard(GUARD) } else { user }))
    }
}

/// What `tokenable_type` holds for a user. A class of the same name in another namespace has keys of its own.
fn owner_types(settings: &Settings) -> Vec<String> {
    let class = &settings.auth.model;
    let model = sealight_db::naming::class_basename(class);
    let mut types = match settings.morph_prefix.as_str() {
        _ if class != model => vec![class.clone()],
        "" => ["", "App\\", "App\\Models\\"].map(|namespace| format!("{namespace}{model}")).into(),
        prefix => vec![format!("{prefix}{model}")],
    };
    types.extend(settings.models.get(model).and_then(|it| it.morph_alias.clone()));
    types
}

/// A time that cannot be read counts as long past, so that its token is not taken for a valid one.
fn time(text: Option<String>) -> NaiveDateTime {
    Value::from(text).as_date_time().unwrap_or_default()
}
