//! Stands in for Redis where that feature is off. It has no values, so only `open` can be reached.

use std::{sync::Arc, time::Duration};

use crate::{Hits, StoreError, hub::Hub};

pub(crate) enum Remote {}

impl Remote {
    pub(crate) async fn open(_: &str, _: &str, _: Arc<Hub>) -> Result<Self, StoreError> {
        Err(StoreError("`store.url` needs the cargo feature `redis` of `sealight`"))
    }

    pub(crate) async fn get(&self, _: &[String]) -> Option<Vec<Option<Vec<u8>>>> {
        match *self {}
    }

    pub(crate) async fn put(&self, _: &[(String, Vec<u8>)], _: Duration) -> Option<()> {
        match *self {}
    }

    pub(crate) async fn get_or_put(&self, _: &[String], _: impl Fn() -> Vec<u8>, _: Duration) -> Option<Vec<Vec<u8>>> {
        match *self {}
    }

    pub(crate) async fn put_or_start_anew(&self, _: Vec<(String, Vec<u8>)>, _: Duration) {}

    pub(crate) async fn hit(&self, _: &str, _: Duration) -> Option<Hits> {
        match *self {}
    }

    pub(crate) async fn publish(&self, _: &str, _: &[u8]) {}
}
