//! The benchmark's own programs. `bench/run` starts them.

mod build_time;
mod entities;
mod floor;

use axum::{Router, serve::ListenerExt};
use sealight::Sealight;

use self::entities::{comments, posts, users};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[tokio::main]
async fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["floor", url, port] => serve(floor::router(sealight::connect(url).await?), port).await,
        ["entities", url, port] => {
            let builder = Sealight::builder(sealight::connect(url).await?).schema(include_str!("../schema.graphql"));
            let api = builder
                .entity_without_hooks(users::Entity)
                .entity_without_hooks(posts::Entity)
                .entity_without_hooks(comments::Entity)
                .build()
                .await?;
            serve(api.router(), port).await
        }
        ["build-time"] => build_time::report().await,
        _ => Err("usage: floor URL PORT | entities URL PORT | build-time".into()),
    }
}

async fn serve(app: Router, port: &str) -> Outcome {
    let listener = tokio::net::TcpListener::bind(format!("127.0.0.1:{port}")).await?;
    Ok(axum::serve(listener.tap_io(|stream| drop(stream.set_nodelay(true))), app).await?)
}
