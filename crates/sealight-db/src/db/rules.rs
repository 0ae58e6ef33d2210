//! What a request may read and write.

use std::pin::Pin;

use super::Db;
use crate::{DbError, Filter, Model, Row};

/// Says which rows a request may see at all, and which writes it may make.
pub trait RowRules: Send + Sync {
    /// The condition that is added wherever `model` is read, without the global scopes named in `lifted`.
    /// The name `*` stands for all of them.
    fn filter(&self, model: &Model, lifted: &[String]) -> Filter;

    /// Whether [`permit`](Self::permit) can fail at all.
    fn judges_writes(&self) -> bool;

    /// Judges writes to one model, inside their transaction.
    fn permit<'p>(
        &'p self,
        db: &'p Db,
        model: &'p Model,
        writes: &'p [Write<'p>],
    ) -> Pin<Box<dyn Future<Output = Result<(), DbError>> + Send + 'p>>;
}

/// What happens to one row.
#[derive(Clone, Copy, Debug)]
pub enum Write<'w> {
    /// It has been created.
    Create(&'w Row),
    /// It has changed from the first to the second.
    Update(&'w Row, &'w Row),
    /// It is about to be deleted, softly or for good.
    Delete(&'w Row),
}

impl<'w> Write<'w> {
    /// The row as it was, unless it is new.
    pub fn before(self) -> Option<&'w Row> {
        if let Self::Update(row, _) | Self::Delete(row) = self { Some(row) } else { None }
    }

    /// The row as it is now, unless it is deleted.
    pub fn after(self) -> Option<&'w Row> {
        if let Self::Update(_, row) | Self::Create(row) = self { Some(row) } else { None }
    }
}

impl Db {
    pub(super) fn judge(&self) -> Option<&dyn RowRules> {
        self.request.as_ref()?.rules.as_deref().filter(|rules| rules.judges_writes())
    }

    /// Only a transaction can take back a write that is judged by its result.
    pub(super) fn expect_judgement(&self) -> Result<(), DbError> {
        match self.judge() {
            Some(_) if !self.is_in_transaction() => {
                Err(DbError::internal("under row or write rules, only a mutation can write"))
            }
            _ => Ok(()),
        }
    }

    /// A refusal dooms the transaction, so that no caller can ignore it.
    pub(super) async fn permit<'w>(
        &self,
        model: &Model,
        writes: impl FnOnce() -> Vec<Write<'w>>,
    ) -> Result<(), DbError> {
        let Some(rules) = self.judge() else { return Ok(()) };
        rules.permit(self, model, &writes()).await.inspect_err(|_| self.transaction.iter().for_each(|it| it.doom()))
    }
}
