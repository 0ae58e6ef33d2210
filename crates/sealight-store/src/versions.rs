//! Invalidation. Entries are never removed: their keys include the versions of tags, and those change.

use std::time::Duration;

use crate::{LONGEST_LIFE, Store};

/// The key of the tag that every version includes.
pub(crate) const EVERYTHING: &str = "tag:";
/// How long a version is [recent](Version::is_recent): longer than a request takes, or than a sound replica lags.
pub(crate) const SETTLING: Duration = Duration::from_secs(60);

/// The state of a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Version {
    /// Random, because a counter would start again when it is evicted, and bring old entries back.
    pub number: u64,
    /// Whether the tag was invalidated within the last minute, so that data from before may still be in use. After
    /// that minute, the number changes once more.
    pub is_recent: bool,
}

impl Version {
    pub(crate) fn new_bytes(is_recent: bool) -> Vec<u8> {
        [&fastrand::u64(..).to_be_bytes()[..], &[is_recent.into()]].concat()
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let (number, rest) = bytes.split_first_chunk()?;
        Some(Self { number: u64::from_be_bytes(*number), is_recent: rest.first() == Some(&1) })
    }

    /// A version that changes when either of the two does.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self { number: self.number.wrapping_add(other.number), is_recent: self.is_recent || other.is_recent }
    }
}

impl Store {
    /// The version of each tag, or `None` while Redis is down. An entry whose key includes a version is out of reach
    /// once that tag is [invalidated](Self::invalidate), even if it is stored later.
    pub async fn versions(&self, tags: &[String]) -> Option<Vec<Version>> {
        let keys: Vec<_> = tags.iter().map(|tag| key(tag)).chain([EVERYTHING.into()]).collect();
        let new = || Version::new_bytes(false);
        let stored = match &self.0.remote {
            Some(remote) => remote.get_or_put(&keys, new, LONGEST_LIFE).await?,
            None => keys.iter().map(|key| self.0.entries.get_or_put(key, new, LONGEST_LIFE)).collect(),
        };
        let mut versions = stored.iter().map(|bytes| Version::read(bytes)).collect::<Option<Vec<_>>>()?;
        let of_everything = versions.pop()?;
        Some(versions.into_iter().map(|version| version.and(of_everything)).collect())
    }

    /// Gives the tags new versions. If Redis is down, all tags get new ones as soon as it is back.
    pub async fn invalidate(&self, tags: &[String]) {
        let versions = tags.iter().map(|tag| (key(tag), Version::new_bytes(true)));
        match &self.0.remote {
            Some(remote) => remote.put_or_start_anew(versions.collect(), SETTLING).await,
            None => versions.for_each(|(key, version)| self.0.entries.put(key, version, SETTLING)),
        }
    }
}

fn key(tag: &str) -> String {
    format!("{EVERYTHING}:{tag}")
}
