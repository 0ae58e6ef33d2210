//! The [GraphQL multipart request](https://github.com/jaydenseric/graphql-multipart-request-spec).

use std::collections::HashMap;

use async_graphql::Value;
use axum::{
    body::{Body, Bytes},
    http::{StatusCode, header, request::Parts},
};
use multer::{Constraints, Field, Multipart, SizeLimit};
use sealight_core::Settings;

use super::{
    accept::Format,
    body,
    params::Operations,
    reply::{Refusal, Reply},
};
use crate::{
    Sealight,
    uploads::{UploadedFile, Uploads},
};

/// The names of files, each with the paths of the variables that it fills.
type Map = HashMap<String, Vec<String>>;

pub(super) async fn answer(api: &Sealight, mut head: Parts, body: Body, format: Format) -> Result<Reply, Refusal> {
    let (operations, uploads) = read(&head, body, api.settings()).await?;
    head.extensions.insert(uploads.clone());
    let own = api.clone();
    // On a task of its own, so that a client that leaves cannot come between a row and its file.
    let task = api.tasks.spawn(async move {
        let reply = super::answer(&own, operations, head, format).await;
        uploads.settle().await;
        reply
    });
    task.await.map_err(|error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, error.into()))?
}

async fn read(
    head: &Parts,
    body: Body,
    Settings { limits, http, .. }: &Settings,
) -> Result<(Operations, Uploads), Refusal> {
    let most_bytes = limits.body_bytes.saturating_add(http.upload_bytes);
    body::check_length(&head.headers, most_bytes)?;
    let boundary = multer::parse_boundary(body::text(&head.headers, header::CONTENT_TYPE)).map_err(unreadable)?;
    let constraints = Constraints::new().size_limit(SizeLimit::new().whole_stream(most_bytes as u64));
    let mut parts = Multipart::with_constraints(body.into_data_stream(), boundary, constraints);

    let mut operations = Operations::from_json(&leading(&mut parts, "operations", limits.body_bytes).await?)?;
    let map = serde_json::from_slice::<Map>(&leading(&mut parts, "map", limits.body_bytes).await?);
    let mut map = map.map_err(|_| Refusal::bad_request("The \"map\" must be an object with lists of paths."))?;
    if map.values().map(|paths| paths.len().max(1)).sum::<usize>() > http.upload_files {
        return Err(Refusal::too_large(format!("A request can have {} files.", http.upload_files)));
    }

    let (mut files, mut bytes_left) = (HashMap::new(), http.upload_bytes);
    while let Some(part) = parts.next_field().await.map_err(unreadable)? {
        let key = part.name().unwrap_or_default();
        let unknown =
            || Refusal::bad_request(format!("The part \"{key:.100}\" is not in the \"map\", or comes twice."));
        let paths = map.remove(key).ok_or_else(unknown)?;
        let (name, media_type) = (part.file_name().map(String::from), part.content_type().map(ToString::to_string));
        let too_large = || Refusal::too_large(format!("The files are larger than {} bytes.", http.upload_bytes));
        let bytes = content(part, bytes_left).await?.ok_or_else(too_large)?;
        bytes_left -= bytes.len();
        let handle = Uploads::new_handle().map_err(|error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, error))?;
        for path in paths {
            let misfit =
                || Refusal::bad_request(format!("The path \"{path:.100}\" leads to no null in the variables."));
            *place(&mut operations, &path).ok_or_else(misfit)? = Value::String(handle.clone());
        }
        files.insert(handle, UploadedFile::new(name.as_deref(), media_type, bytes));
    }
    match map.keys().next() {
        Some(key) => Err(Refusal::bad_request(format!("The file \"{key:.100}\" of the \"map\" is missing."))),
        None => Ok((operations, Uploads::new(files))),
    }
}

async fn leading(parts: &mut Multipart<'_>, name: &str, most_bytes: usize) -> Result<Bytes, Refusal> {
    let part = parts.next_field().await.map_err(unreadable)?.filter(|part| part.name() == Some(name));
    let part = part.ok_or_else(|| Refusal::bad_request("The first parts must be \"operations\" and \"map\"."))?;
    content(part, most_bytes).await?.ok_or_else(|| body::too_large(most_bytes))
}

/// `None` if there is more.
async fn content(mut part: Field<'_>, most_bytes: usize) -> Result<Option<Bytes>, Refusal> {
    let mut bytes = Vec::new();
    while let Some(chunk) = part.chunk().await.map_err(unreadable)? {
        if bytes.len() + chunk.len() > most_bytes {
            return Ok(None);
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(Some(bytes.into()))
}

/// The null at a path such as `variables.files.0`, which in a batch begins with the operation's position.
fn place<'o>(operations: &'o mut Operations, path: &str) -> Option<&'o mut Value> {
    let mut steps = path.split('.');
    let params = match operations {
        Operations::One(params) => params,
        Operations::Batch(batch) => batch.get_mut(steps.next()?.parse::<usize>().ok()?)?,
    };
    steps.next().filter(|step| *step == "variables")?;
    let variable = params.variables.get_mut(steps.next()?)?;
    let found = steps.try_fold(variable, |value, step| match value {
        Value::List(items) => items.get_mut(step.parse::<usize>().ok()?),
        Value::Object(fields) => fields.get_mut(step),
        _ => None,
    });
    found.filter(|value| **value == Value::Null)
}

fn unreadable(error: multer::Error) -> Refusal {
    match error {
        multer::Error::StreamSizeExceeded { limit } => body::too_large(limit as usize),
        other => Refusal::bad_request(format!("The multipart body is unreadable: {:.200}.", other.to_string())),
    }
}
