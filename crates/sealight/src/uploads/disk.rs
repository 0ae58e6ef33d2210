//! Where files are stored, and how they go again.

use std::sync::{Arc, atomic::Ordering::Relaxed};

use object_store::{
    Attribute, Attributes, ObjectStore, ObjectStoreExt, PutOptions, TagSet, local::LocalFileSystem, path::Path,
};
use sealight_core::{Context, Error, Result};

use super::{UploadedFile, Uploads};

pub(super) enum Disk {
    /// Inside the settings' folder. It is made when the first file comes.
    Folder(&'static str),
    Store(Arc<dyn ObjectStore>),
}

/// A file on a disk, which is removed with this value unless it is kept.
pub(super) struct Provisional {
    store: Arc<dyn ObjectStore>,
    path: Path,
    uploads: Uploads,
    is_kept: bool,
}

impl Disk {
    pub(super) async fn put(
        &self,
        context: &Context,
        path: Path,
        file: UploadedFile,
        is_public: bool,
    ) -> Result<Provisional> {
        let (store, uploads) = (self.open(context).await?, Uploads::of(context)?);
        // Aliases could otherwise store one variable thousands of times.
        let most = context.settings().http.upload_files;
        if uploads.0.stored.fetch_update(Relaxed, Relaxed, |stored| (stored < most).then_some(stored + 1)).is_err() {
            return Err(Error::over_limit(format!("A request can store {most} files.")));
        }
        let stored = Provisional { store, path, uploads: uploads.clone(), is_kept: false };
        // On a task, so that a write that outlasts the request's time is over before it is undone.
        uploads.0.tasks.spawn(async move { stored.write(&file, is_public).await.map(|()| stored) }).await?
    }

    async fn open(&self, context: &Context) -> Result<Arc<dyn ObjectStore>> {
        let folder = match self {
            Self::Store(store) => return Ok(store.clone()),
            Self::Folder(name) => context.settings().http.upload_folder.join(name),
        };
        let opening = tokio::task::spawn_blocking(move || -> Result<_> {
            let failure = |error| Error::internal(format!("cannot make the folder {}: {error}", folder.display()));
            std::fs::create_dir_all(&folder).map_err(failure)?;
            Ok(LocalFileSystem::new_with_prefix(folder)?)
        });
        Ok(Arc::new(opening.await??))
    }
}

impl Provisional {
    pub(super) fn keep(mut self) {
        self.is_kept = true;
    }

    async fn write(&self, file: &UploadedFile, is_public: bool) -> Result<()> {
        let (attributes, mut tags) =
            (Attributes::from_iter([(Attribute::ContentType, file.harmless_kind().1)]), TagSet::default());
        if is_public {
            tags.push("visibility", "public");
        }
        let options = PutOptions { attributes, tags, ..PutOptions::default() };
        match self.store.put_opts(&self.path, file.bytes().clone().into(), options).await {
            // A folder has no place for a media type.
            Err(object_store::Error::NotImplemented { .. }) => {
                self.store.put(&self.path, file.bytes().clone().into()).await
            }
            outcome => outcome,
        }?;
        Ok(())
    }
}

impl Drop for Provisional {
    fn drop(&mut self) {
        let (false, Ok(runtime)) = (self.is_kept, tokio::runtime::Handle::try_current()) else { return };
        let (store, path) = (self.store.clone(), std::mem::take(&mut self.path));
        let remove = async move {
            match store.delete(&path).await {
                Ok(()) | Err(object_store::Error::NotFound { .. }) => {}
                Err(error) => tracing::error!(%error, %path, "cannot remove the file of a field that failed"),
            }
        };
        self.uploads.0.stored.fetch_sub(1, Relaxed);
        self.uploads.0.tasks.spawn_on(remove, &runtime);
    }
}
