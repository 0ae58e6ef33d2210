//! The `query` command.

use std::fmt::Write;

use sealight::{Request, Sealight, SignedIn, sql::StatementLog};
use serde_json::{Map, Value as Json};

use crate::{database::Purpose, error::Failure, print, project::Project};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// The operation's text [default: the standard input]
    operation: Option<String>,
    /// The variables, as a JSON object.
    #[arg(long, value_name = "JSON", value_parser = |text: &str| serde_json::from_str::<Map<String, Json>>(text))]
    variables: Option<Map<String, Json>>,
    /// Which of several operations to run.
    #[arg(long, value_name = "NAME")]
    operation_name: Option<String>,
    /// Runs it as the user with this key.
    #[arg(long, value_name = "KEY")]
    user: Option<String>,
    /// Shows each SQL statement with its time, on the standard error.
    #[arg(long)]
    explain: bool,
}

pub(crate) async fn run(options: Options) -> Result<(), Failure> {
    let log = StatementLog::default();
    let request = options.request()?.with(log.clone());
    let work = async |api: Sealight, _: &_| {
        let response = api.execute(request).await;
        api.shut_down().await;
        let has_errors = response.errors().len() > 0;
        print(&format!("{:#}\n", response.into_json()))?;
        if options.explain {
            eprint!("{}", explanation(&log));
        }
        if has_errors { Err(Failure::Operation) } else { Ok(()) }
    };
    options.project.run(Purpose::Inspect, work).await
}

impl Options {
    fn request(&self) -> Result<Request, Failure> {
        let text = match &self.operation {
            Some(text) => text.clone(),
            None => standard_input()?,
        };
        let mut request = Request::new(text).variables(self.variables.clone().unwrap_or_default().into());
        if let Some(name) = &self.operation_name {
            request = request.operation_name(name);
        }
        if let Some(key) = &self.user {
            request = request.with(SignedIn::with_key(key.as_str()));
        }
        Ok(request)
    }
}

fn standard_input() -> Result<String, Failure> {
    let mut bytes = Vec::new();
    std::io::copy(&mut std::io::stdin(), &mut bytes).map_err(|error| Failure::Input(error.to_string()))?;
    sealight_sdl::decode_text(&bytes).map_err(|error| Failure::Input(error.to_string()))
}

fn explanation(log: &StatementLog) -> String {
    let (statements, mut text) = (log.statements(), String::new());
    for statement in &statements {
        _ = writeln!(text, "{:8.2} ms  {}", statement.duration.as_secs_f64() * 1000.0, statement.sql);
    }
    text + &format!("{} {}\n", statements.len(), if statements.len() == 1 { "statement" } else { "statements" })
}
