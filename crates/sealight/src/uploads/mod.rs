//! Files that come with a request: the `Upload` scalar, and `@upload`, which stores them.

mod directive;
mod disk;
mod file;

use std::{
    collections::HashMap,
    sync::{Arc, atomic::AtomicUsize},
    time::Duration,
};

use object_store::ObjectStore;
use sealight_core::{Context, Error, Result, Scalar};
use sealight_db::Value;
use tokio_util::task::TaskTracker;

pub use self::file::UploadedFile;
use crate::Builder;

/// How the text begins that stands for a file among the arguments.
const HANDLE_PREFIX: &str = "upload:";
/// How long a response waits for the files of its failed fields to go.
const SETTLING: Duration = Duration::from_secs(5);

/// An argument or an input field of the scalar `Upload`.
///
/// ```
/// use sealight::{Call, Result, Upload};
///
/// async fn count_lines(call: Call) -> Result<i64> {
///     let file = call.arg::<Upload>("file")?.file(&call)?;
///     Ok(file.bytes().iter().filter(|byte| **byte == b'\n').count() as i64)
/// }
/// ```
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(transparent)]
pub struct Upload(String);

impl Upload {
    /// The file, which must have come with this request.
    pub fn file(&self, context: &Context) -> Result<UploadedFile> {
        Uploads::of(context)?.0.files.get(&self.0).cloned().ok_or_else(no_file)
    }
}

/// The files of one request, among its extensions.
#[derive(Clone)]
pub(crate) struct Uploads(Arc<Received>);

struct Received {
    files: HashMap<String, UploadedFile>,
    /// The copies on disks.
    stored: AtomicUsize,
    /// What writes and removes them.
    tasks: TaskTracker,
}

impl Uploads {
    pub(crate) fn new(files: HashMap<String, UploadedFile>) -> Self {
        Self(Arc::new(Received { files, stored: AtomicUsize::new(0), tasks: TaskTracker::new() }))
    }

    /// Random, so that no cache takes two files for the same argument.
    pub(crate) fn new_handle() -> Result<String> {
        Ok(format!("{HANDLE_PREFIX}{}", random_name()?))
    }

    pub(crate) async fn settle(&self) {
        self.0.tasks.close();
        drop(tokio::time::timeout(SETTLING, self.0.tasks.wait()).await);
    }

    fn of(context: &Context) -> Result<&Self> {
        context.get().ok_or_else(no_file)
    }
}

struct UploadScalar;

impl Scalar for UploadScalar {
    fn parse(&self, sent: Value) -> Result<Value> {
        let sent = sent.unwrap_json();
        if sent.as_str().is_some_and(|it| it.starts_with(HANDLE_PREFIX)) { Ok(sent) } else { Err(no_file()) }
    }

    fn serialize(&self, _: &Value) -> Result<Value> {
        Err(Error::internal("an `Upload` cannot be part of a response"))
    }
}

/// # Uploads
impl Builder {
    /// Names a place where `@upload(disk:)` stores files. `local` and `public` take the place of the built-in folders.
    pub fn disk(self, name: &str, store: impl ObjectStore) -> Self {
        self.register(name, disk::Disk::Store(Arc::new(store)))
    }

    pub(crate) fn with_uploads(self) -> Self {
        let builder =
            self.register("local", disk::Disk::Folder("private")).register("public", disk::Disk::Folder("public"));
        builder.scalar("Upload", UploadScalar).directive(directive::UploadDirective)
    }
}

fn no_file() -> Error {
    Error::bad_input("An upload must be a file of a multipart request.")
}

fn random_name() -> Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| Error::internal(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_be_bytes(bytes)))
}
