//! Tells a load balancer whether the database answers.

use std::time::Duration;

use axum::{
    http::{StatusCode, header},
    routing::{MethodRouter, get},
};
use sea_orm::DatabaseConnection;

const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(20);

pub(super) fn route(db: DatabaseConnection) -> MethodRouter {
    get(async move || {
        // After a restart of the database, each try rids the pool of one dead connection.
        let answered = async {
            while db.ping().await.is_err() {
                tokio::time::sleep(PAUSE).await;
            }
        };
        let (status, text) = match tokio::time::timeout(PATIENCE, answered).await {
            Ok(()) => (StatusCode::OK, "ok\n"),
            Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "The database does not answer.\n"),
        };
        (status, [(header::CACHE_CONTROL, "no-store")], text)
    })
}
