//! The `sealight` command: serves or checks a schema against an existing database.

mod auth;
mod database;
mod error;
mod printing;
mod project;
mod serve;
mod signals;

use std::{io::Write, process::ExitCode};

use clap::{Parser, Subcommand};

use self::{database::Purpose, error::Failure, project::Project};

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
    /// Serves the schema over HTTP.
    Serve(serve::Options),
    /// Reports every fault in the schema, also against the database.
    Check(Project),
    /// Prints the schema as clients see it.
    PrintSchema(printing::Options),
    /// Prints the definition of every directive, for editors.
    Directives,
}

#[tokio::main]
async fn main() -> ExitCode {
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_ansi(error::wants_colour()).init();
    match run(Cli::parse().command).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("{}", failure.report());
            ExitCode::FAILURE
        }
    }
}

async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Serve(options) => serve::run(options).await,
        Command::Check(project) => project.run(Purpose::Inspect, async |_, _| print("The schema is sound.\n")).await,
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
