//! Accepts connections until a signal says to stop.

use std::{net::SocketAddr, time::Duration};

use axum::{Router, serve::ListenerExt};
use tokio::net::{TcpListener, TcpStream};

use super::{Options, current::Current};
use crate::{error::Failure, signals::StopSignals};

/// The first signal lets the work under way finish, and a second does not wait for it.
pub(super) async fn serve(current: &Current, app: Router, options: &Options) -> Result<(), Failure> {
    let mut signals = StopSignals::catch().map_err(Failure::Signals)?;
    let failure = |error| Failure::Listen(options.listen.clone(), error);
    let listener = TcpListener::bind(&options.listen).await.map_err(failure)?;
    eprintln!("Serving http://{}/graphql", listener.local_addr().map_err(failure)?);
    let stall = Duration::from_secs_f64(current.api().settings().http.stall_seconds);
    let listener = listener.tap_io(move |stream| tune(stream, stall));

    let (stop, stopping) = tokio::sync::watch::channel(());
    let stopped = || {
        let mut stopping = stopping.clone();
        async move { drop(stopping.changed().await) }
    };
    let server = axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>());
    let in_order = async {
        let patience = async {
            stopped().await;
            tokio::time::sleep(Duration::from_secs(options.shutdown_seconds.into())).await;
        };
        tokio::select! {
            outcome = server.with_graceful_shutdown(stopped()) => outcome.map_err(failure)?,
            () = patience => eprintln!("Giving up on the connections that are still open."),
        }
        current.shut_down().await;
        Ok(())
    };
    let second_signal = async {
        signals.next().await;
        eprintln!("Stopping after the requests under way. Press Ctrl-C to stop at once.");
        drop(stop);
        current.api().end_subscriptions();
        signals.next().await;
    };
    tokio::select! {
        outcome = in_order => outcome,
        () = second_signal => Ok(()),
    }
}

#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn tune(stream: &TcpStream, stall: Duration) {
    drop(stream.set_nodelay(true));
    // A handler cannot close a connection whose client has stopped reading the body, but the kernel can.
    #[cfg(target_os = "linux")]
    drop(socket2::SockRef::from(stream).set_tcp_user_timeout(Some(stall)));
}
