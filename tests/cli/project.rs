//! A folder and a database for the binary to work on.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
};

use tempfile::TempDir;

use crate::support::Scratch;

const SCHEMA: &str = "
type Query {
  users: [User!]! @all
  me: User @auth @guard
}
type Mutation { addUser(name: String!): User! @create }
type User { name: String! }";

const VARIABLES: [&str; 4] = ["DATABASE_URL", "SEALIGHT_CONFIG", "SEALIGHT_JWT_SECRET", "SEALIGHT_LISTEN"];

/// Has [`SCHEMA`] in the usual place, and the users Ada and Bram.
pub(super) struct Project {
    folder: TempDir,
    pub scratch: Scratch,
}

impl Project {
    pub(super) async fn new() -> Self {
        let scratch = Scratch::new().await;
        let key = scratch.pick(["integer", "serial", "bigint auto_increment"]);
        scratch.run(&format!("create table users (id {key} primary key, name text not null)")).await;
        scratch.run("insert into users (name) values ('Ada'), ('Bram')").await;
        let project = Self::empty(scratch);
        project.write("graphql/schema.graphql", SCHEMA);
        project
    }

    pub(super) fn empty(scratch: Scratch) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), scratch }
    }

    pub(super) fn url(&self) -> &str {
        &self.scratch.url
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(super) fn write(&self, file: &str, text: &str) {
        let file = self.folder().join(file);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        // A server that watches the file must not see it half written.
        let draft = self.folder().join("draft");
        fs::write(&draft, text).and_then(|()| fs::rename(draft, file)).unwrap();
    }

    /// The binary in this folder, with this database and none of the caller's own settings.
    pub(super) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sealight"));
        for variable in VARIABLES {
            command.env_remove(variable);
        }
        command.args(args).current_dir(self.folder()).env("DATABASE_URL", &self.scratch.url).stdin(Stdio::null());
        command
    }
}

/// The standard output of a command that must end with status 0 and no complaint.
#[track_caller]
pub(super) fn success(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""));
    String::from_utf8(output.stdout).unwrap()
}

/// The standard error of a command that must end with status 1, print nothing else, and say all of `mentions`.
#[track_caller]
pub(super) fn failure(command: &mut Command, mentions: &[&str]) -> String {
    let output = command.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stdout)), (Some(1), ""), "{said}");
    for words in mentions {
        assert!(said.contains(words), "{words:?} is not in:\n{said}");
    }
    said
}
