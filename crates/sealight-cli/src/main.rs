//! The `sealight` command: serves or checks a schema against an existing database.

mod auth;
mod check;
mod database;
mod environment;
mod error;
mod init;
mod printing;
mod project;
mod query;
mod serve;
mod signals;

use std::{io::Write, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};

use tracing::Level;
use tracing_subscriber::{filter::Targets, prelude::*};

use self::{error::Failure, project::Project};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Serves GraphQL from an existing database and a schema file.
#[derive(Parser)]
#[command(name = "sealight", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Writes a first schema for an existing database.
    Init(init::Options),
    /// Serves the schema over HTTP.
    Serve(serve::Options),
    /// Runs one operation, and prints its response.
    Query(query::Options),
    /// Prints a script that completes this command in a shell.
    Completions { shell: clap_complete::Shell },
    /// Reports every fault in the schema, also against the database.
    Check(Project),
    /// Prints the schema as clients see it.
    PrintSchema(printing::Options),
    /// Prints the definition of every directive, for editors.
    Directives,
}

fn main() -> ExitCode {
    match environment::load().and_then(|()| run(command())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{}", failure.report());
            ExitCode::FAILURE
        }
    }
}

/// Exits on wrong usage. The complaint quotes the arguments, of which one may be a URL.
fn command() -> Command {
    let complaint = match Cli::try_parse() {
        Ok(cli) => return cli.command,
        Err(complaint) => complaint,
    };
    let (text, hidden) = (complaint.to_string(), error::without_passwords(&complaint.to_string()));
    if hidden == text {
        complaint.exit();
    }
    eprint!("{hidden}");
    std::process::exit(complaint.exit_code())
}

#[tokio::main]
async fn run(command: Command) -> Result<(), Failure> {
    // The driver logs the value of a parameter that it does not know, which may be a misspelt `password`.
    let levels = Targets::new().with_default(Level::INFO).with_target("sqlx_postgres::options", Level::ERROR);
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_ansi(error::wants_colour())
        .finish()
        .with(levels)
        .init();
    match command {
        Command::Init(options) => init::run(options).await,
        Command::Query(options) => query::run(options).await,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "sealight", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Command::Serve(options) => serve::run(options).await,
        Command::Check(project) => check::run(project).await,
        Command::PrintSchema(options) => printing::schema(options).await,
        Command::Directives => printing::directives(),
    }
}

/// A reader that has seen enough, such as `head`, is no failure.
fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Failure::Output(error)),
        _ => Ok(()),
    }
}
