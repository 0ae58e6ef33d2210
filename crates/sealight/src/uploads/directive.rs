use std::sync::Arc;

use object_store::path::Path;
use sealight_core::{ArgumentBinder, Call, Directive, Error, Input, Result, Transformer};
use sealight_db::naming::class_basename;
use sealight_sdl::Fault;
use serde::Deserialize;

use super::{Upload, disk::Disk, random_name};

pub(super) struct UploadDirective;

#[derive(Deserialize)]
struct Args {
    disk: Option<String>,
    path: String,
    public: bool,
}

#[derive(Deserialize)]
struct ScalarArgs {
    class: String,
}

impl Directive for UploadDirective {
    fn definition(&self) -> &str {
        r#""Stores an `Upload` under a random name, and gives the resolver its path on the disk. If the field fails, the file is removed."
        directive @upload(
          "A registered disk. The default is `local`, or `public` for a public file." disk: String
          "The folder on the disk." path: String! = "/"
          "Whether the file is meant for everyone to read." public: Boolean! = false
        ) on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let Args { disk, path, public } = argument.args()?;
        let ty = argument.document().types.get(argument.definition().ty.name().as_str());
        let scalar = ty.and_then(|ty| ty.directives.iter().find(|it| it.name == "scalar")?.parse::<ScalarArgs>().ok());
        if scalar.is_none_or(|scalar| class_basename(&scalar.class) != "Upload") {
            return Err(
                Fault::new("`@upload` belongs on an `Upload` or a list of them").help("declare `scalar Upload`")
            );
        }
        let folder = Path::parse(&path).map_err(|_| Fault::new(format!("`{path}` is no folder inside a disk")))?;
        let disk =
            argument.registry().require("disk", disk.as_deref().unwrap_or(if public { "public" } else { "local" }))?;
        argument.async_transform(Storing { disk, folder, is_public: public });
        Ok(())
    }
}

struct Storing {
    disk: Arc<Disk>,
    folder: Path,
    is_public: bool,
}

impl Transformer for Storing {
    async fn transform(&self, call: &Call, mut value: Input) -> Result<Input> {
        let mut waiting = vec![&mut value];
        while let Some(input) = waiting.pop() {
            match input {
                Input::List(items) => waiting.extend(items),
                null if null.is_null() => {}
                upload => *upload = self.store(call, upload.parse()?).await?.into(),
            }
        }
        Ok(value)
    }
}

impl Storing {
    async fn store(&self, call: &Call, upload: Upload) -> Result<String> {
        // Only a transaction says whether the field has succeeded.
        if !call.db().is_in_transaction() {
            return Err(Error::bad_input("Only a mutation can store a file."));
        }
        let file = upload.file(call)?;
        let path = self.folder.clone().join(format!("{}.{}", random_name()?, file.harmless_kind().0));
        let stored = self.disk.put(call, path.clone(), file, self.is_public).await?;
        // A transaction that is rolled back drops this, and the file with it.
        call.after_commit(move |_| async move {
            stored.keep();
            Ok(())
        });
        Ok(path.into())
    }
}
