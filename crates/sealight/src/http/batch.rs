//! Several operations in one request. They run in order, and together get the time and the size of one.

use std::time::Instant;

use axum::http::{Extensions, HeaderMap, StatusCode, header};
use sealight_core::{Error, Limits, Response, Result};

use super::{
    accept::Format,
    params::Params,
    reply::{self, Refusal, Reply},
};
use crate::Sealight;

pub(super) async fn answer(
    api: &Sealight,
    batch: Vec<Params>,
    extensions: Extensions,
    format: Format,
) -> Result<Reply, Refusal> {
    match api.settings().http.batch_operations {
        0 => return Err(Refusal::bad_request("Batches are switched off.")),
        most if batch.len() > most => return Err(Refusal::too_large(format!("A batch can have {most} operations."))),
        _ if batch.is_empty() => return Err(Refusal::bad_request("The batch is empty.")),
        _ if format == Format::EventStream => return Err(Refusal::bad_request("A batch cannot be an event stream.")),
        _ => {}
    }
    let (start, mut body, mut headers) = (Instant::now(), Vec::new(), HeaderMap::new());
    for params in batch {
        let outcome = async {
            check(&api.settings().limits, start, body.len())?;
            Ok(api.engine.execute(params.admit(api, extensions.clone()).await?.received_at(start)).await)
        };
        let mut response = outcome.await.unwrap_or_else(|error: Error| Response::refusal(&error));
        // What one operation allows a cache says nothing about the others.
        response.headers_mut().remove(header::CACHE_CONTROL);
        for (name, value) in response.headers_mut().iter() {
            if !headers.get_all(name).iter().any(|known| known == value) {
                headers.append(name, value.clone());
            }
        }
        body.push(if body.is_empty() { b'[' } else { b',' });
        body.extend(response.into_bytes());
    }
    body.push(b']');
    Ok(reply::json(StatusCode::OK, headers, body, format))
}

fn check(Limits { seconds, response_bytes, .. }: &Limits, start: Instant, bytes: usize) -> Result<()> {
    if start.elapsed().as_secs_f64() >= *seconds {
        return Err(Error::new(format!("The batch took longer than {seconds} seconds.")).with_code("TIMEOUT"));
    }
    if bytes > *response_bytes {
        return Err(Error::over_limit(format!("The batch's response is larger than {response_bytes} bytes.")));
    }
    Ok(())
}
