//! Serves the blog on loopback. `DATABASE_URL` names another database, and `PORT` another port.

use std::{env, error::Error, process::ExitCode};

use tokio::net::TcpListener;
use tracing::Level;

#[tokio::main]
async fn main() -> ExitCode {
    // Clients see internal errors masked. The log has them in full.
    tracing_subscriber::fmt().with_max_level(Level::WARN).init();
    if let Err(error) = serve().await {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

async fn serve() -> Result<(), Box<dyn Error + Send + Sync>> {
    let url = env::var("DATABASE_URL").unwrap_or_else(|_| "sqlite://blog.db?mode=rwc".into());
    let app = blog::app(sealight::connect(&url).await?).await?;

    let address = format!("127.0.0.1:{}", env::var("PORT").as_deref().unwrap_or("4000"));
    let listener = TcpListener::bind(&address).await.map_err(|error| format!("cannot listen on {address}: {error}"))?;
    let address = listener.local_addr()?;
    println!("GraphiQL  http://{address}/\nAPI       http://{address}/graphql\n");
    println!("To sign in as a sample user, send one of these headers:");
    for user in blog::samples::USERS {
        println!("  Authorization: Bearer {}", user.token);
    }
    Ok(axum::serve(listener, app).await?)
}
