use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use smallvec::SmallVec;

use super::ColumnType;
use crate::{DbError, Value};

/// One column of a [`Model`](super::Model). Cheap to clone.
#[derive(Clone)]
pub struct Column(pub(crate) Arc<ColumnDef>);

#[derive(Clone, Debug, Default)]
pub(crate) struct ColumnDef {
    pub name: String,
    pub quoted: String,
    pub model: usize,
    pub index: usize,
    pub ty: ColumnType,
    /// The type as the database spells it.
    pub sql_type: String,
    /// On PostgreSQL, the type that a bound value must be cast to. On SQLite, it is set for a column without a type.
    pub cast: Option<String>,
    pub nullable: bool,
    /// The default as SQL. Only SQLite needs the text, because it has no `DEFAULT` in a list of values.
    pub default: Option<String>,
    pub auto_increment: bool,
    /// Computed by the database, and so never written.
    pub generated: bool,
    /// Part of some index.
    pub indexed: bool,
    /// The first column of some index.
    pub leads_index: bool,
    /// Whether the entity's field can hold a value, which may be less than the column can.
    pub admits: Option<fn(&Column, &Value) -> bool>,
    pub secret: bool,
    pub exposed: OnceLock<()>,
}

impl Column {
    /// The name in the database.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The type.
    pub fn ty(&self) -> &ColumnType {
        &self.0.ty
    }

    /// Whether it can hold null.
    pub fn is_nullable(&self) -> bool {
        self.0.nullable
    }

    /// Whether the database fills it in when an insert does not.
    pub fn has_default(&self) -> bool {
        self.0.default.is_some() || self.0.auto_increment || self.0.generated
    }

    /// Whether the database numbers new rows in it.
    pub fn is_auto_increment(&self) -> bool {
        self.0.auto_increment
    }

    /// Whether the database computes it, so that it cannot be written.
    pub fn is_generated(&self) -> bool {
        self.0.generated
    }

    /// Whether clients are kept from naming it in a filter or an order.
    pub fn is_secret(&self) -> bool {
        self.0.secret
    }

    /// Whether an unguarded field of the schema shows it.
    pub fn is_exposed(&self) -> bool {
        self.0.exposed.get().is_some()
    }

    /// Notes that an unguarded field of the schema shows it.
    #[doc(hidden)]
    pub fn expose(&self) {
        self.0.exposed.get_or_init(|| ());
    }

    /// The error for a value that the entity's field cannot hold.
    pub(crate) fn refusal(&self) -> DbError {
        DbError::InvalidValue(format!("This value is not allowed for `{}`.", self.name()))
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Column {}

impl std::hash::Hash for Column {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.0.model, self.0.index).hash(state);
    }
}

impl fmt::Debug for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Some of the columns of one model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ColumnSet {
    all: bool,
    words: SmallVec<[u64; 2]>,
}

impl ColumnSet {
    /// Every column.
    pub fn all() -> Self {
        Self { all: true, words: SmallVec::new() }
    }

    /// Adds a column.
    pub fn insert(&mut self, column: &Column) {
        *self.word(column.0.index / 64) |= 1 << (column.0.index % 64);
    }

    /// Adds the columns of another set.
    pub fn merge(&mut self, other: &Self) {
        self.all |= other.all;
        for (at, word) in other.words.iter().enumerate() {
            *self.word(at) |= word;
        }
    }

    /// Whether the column is in the set.
    pub fn contains(&self, column: &Column) -> bool {
        let index = column.0.index;
        self.all || self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// Whether no column is in the set.
    pub fn is_empty(&self) -> bool {
        !self.all && self.words.is_empty()
    }

    fn word(&mut self, at: usize) -> &mut u64 {
        if self.words.len() <= at {
            self.words.resize(at + 1, 0);
        }
        &mut self.words[at]
    }
}

impl<'c> FromIterator<&'c Column> for ColumnSet {
    fn from_iter<Columns: IntoIterator<Item = &'c Column>>(columns: Columns) -> Self {
        let mut set = Self::default();
        columns.into_iter().for_each(|column| set.insert(column));
        set
    }
}
