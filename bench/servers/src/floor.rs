//! The floor: each workload as hand-written PostgreSQL through SeaORM, with its JSON written by hand and no GraphQL.

use std::{collections::HashMap, io::Write};

use axum::{
    Router,
    body::Bytes,
    extract::State,
    http::{StatusCode, header},
    response::{IntoResponse, Response},
    routing::post,
};
use chrono::{Datelike, NaiveDateTime, Timelike};
use sea_orm::{
    ConnectionTrait, DatabaseConnection, DbBackend, QueryResult, Statement, Value,
    sqlx::{Decode, Postgres, Row, Type},
};

type Failure = Box<dyn std::error::Error + Send + Sync>;
type Written = Result<Json, Failure>;

/// Each route reads its body, because a connection that closes with unread input is reset, and loses the response.
pub(crate) fn router(db: DatabaseConnection) -> Router {
    Router::new()
        .route("/point", post(|State(db), _: Bytes| async move { respond(point(&db).await) }))
        .route("/list", post(|State(db), _: Bytes| async move { respond(list(&db).await) }))
        .route("/nested", post(|State(db), _: Bytes| async move { respond(nested(&db).await) }))
        .route("/page", post(|State(db), _: Bytes| async move { respond(page(&db).await) }))
        .route("/write", post(|State(db), _: Bytes| async move { respond(write(&db).await) }))
        .with_state(db)
}

async fn point(db: &DatabaseConnection) -> Written {
    let sql = "select id, title from posts where id = $1 and deleted_at is null";
    let mut json = Json::new(r#"{"data":{"post":"#);
    for row in &rows(db, sql, [5000_i64.into()]).await? {
        json.id(row)?.cell::<&str>(r#","title":"#, row, 1)?.raw("}");
    }
    json.raw("}}");
    Ok(json)
}

async fn list(db: &DatabaseConnection) -> Written {
    let sql = "select id, title, slug, status, views, rating, published, created_at from posts
               where deleted_at is null order by id limit $1";
    let mut json = Json::new(r#"{"data":{"posts":["#);
    for row in &rows(db, sql, [1000_i64.into()]).await? {
        json.id(row)?.cell::<&str>(r#","title":"#, row, 1)?.cell::<Option<&str>>(r#","slug":"#, row, 2)?;
        json.cell::<&str>(r#","status":"#, row, 3)?.cell::<i32>(r#","views":"#, row, 4)?;
        json.cell::<Option<f64>>(r#","rating":"#, row, 5)?.cell::<bool>(r#","published":"#, row, 6)?;
        json.raw(r#","created_at":"#).time(get(row, 7)?)?.raw("},");
    }
    json.end_list().raw("}}");
    Ok(json)
}

async fn nested(db: &DatabaseConnection) -> Written {
    let users = rows(db, "select id, name from users order by id limit $1", [20_i64.into()]).await?;
    let sql = "select id, title, user_id from posts where user_id = any($1) and deleted_at is null order by id";
    let posts = rows(db, sql, [keys(&users, 0)?]).await?;
    let sql = "select id, reply, votes, post_id, user_id from comments where post_id = any($1) order by id";
    let comments = rows(db, sql, [keys(&posts, 0)?]).await?;
    let authors = rows(db, "select id, name from users where id = any($1)", [keys(&comments, 4)?]).await?;
    let (posts, comments, authors) = (grouped(&posts, 2)?, grouped(&comments, 3)?, grouped(&authors, 0)?);

    let mut json = Json::new(r#"{"data":{"users":["#);
    for user in &users {
        json.id(user)?.cell::<&str>(r#","name":"#, user, 1)?.raw(r#","posts":["#);
        for post in posts.get(&get(user, 0)?).into_iter().flatten() {
            json.id(post)?.cell::<&str>(r#","title":"#, post, 1)?.raw(r#","comments":["#);
            for comment in comments.get(&get(post, 0)?).into_iter().flatten() {
                json.id(comment)?.cell::<&str>(r#","reply":"#, comment, 1)?.cell::<i32>(r#","votes":"#, comment, 2)?;
                match get::<Option<i64>>(comment, 4)?.and_then(|key| authors.get(&key)) {
                    Some(author) => json.cell::<&str>(r#","user":{"name":"#, author[0], 1)?.raw("}},"),
                    None => json.raw(r#","user":null},"#),
                };
            }
            json.end_list().raw("},");
        }
        json.end_list().raw("},");
    }
    json.end_list().raw("}}");
    Ok(json)
}

async fn page(db: &DatabaseConnection) -> Written {
    let sql = "select p.id, p.title, (select name from users where id = p.user_id),
                      array(select reply::text from comments where post_id = p.id order by id limit 3),
                      (select count(*) from posts where deleted_at is null)
               from (select id, title, user_id from posts where deleted_at is null order by id limit 25 offset 50) p";
    let posts = rows(db, sql, []).await?;
    let mut json = Json::new(r#"{"data":{"feed":{"paginatorInfo":{"#);
    json.cell::<i64>(r#""total":"#, posts.first().ok_or("no rows")?, 4)?.raw(r#"},"data":["#);
    for post in &posts {
        json.id(post)?.cell::<&str>(r#","title":"#, post, 1)?.cell::<Option<&str>>(r#","user":{"name":"#, post, 2)?;
        json.raw(r#"},"firstComments":{"data":["#);
        for reply in get::<Vec<String>>(post, 3)? {
            json.raw(r#"{"reply":"#).value(&reply)?.raw("},");
        }
        json.end_list().raw("}},");
    }
    json.end_list().raw("}}}");
    Ok(json)
}

async fn write(db: &DatabaseConnection) -> Written {
    let sql = "insert into comments (post_id, reply, created_at, updated_at) values ($1, $2, now(), now())
               returning id, reply";
    let mut json = Json::new(r#"{"data":{"createComment":"#);
    for row in &rows(db, sql, [9999_i64.into(), "Hello".into()]).await? {
        json.id(row)?.cell::<&str>(r#","reply":"#, row, 1)?.raw("}");
    }
    json.raw("}}");
    Ok(json)
}

async fn rows<const N: usize>(
    db: &DatabaseConnection,
    sql: &str,
    values: [Value; N],
) -> Result<Vec<QueryResult>, Failure> {
    Ok(db.query_all_raw(Statement::from_sql_and_values(DbBackend::Postgres, sql, values)).await?)
}

/// Straight from the driver's row, so that text is borrowed.
fn get<'r, T: Decode<'r, Postgres> + Type<Postgres>>(row: &'r QueryResult, at: usize) -> Result<T, Failure> {
    Ok(row.try_as_pg_row().ok_or("not PostgreSQL")?.try_get_unchecked(at)?)
}

fn keys(rows: &[QueryResult], at: usize) -> Result<Value, Failure> {
    let mut keys =
        rows.iter().filter_map(|row| get::<Option<i64>>(row, at).transpose()).collect::<Result<Vec<_>, _>>()?;
    keys.sort_unstable();
    keys.dedup();
    Ok(keys.into())
}

fn grouped(rows: &[QueryResult], at: usize) -> Result<HashMap<i64, Vec<&QueryResult>>, Failure> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    for row in rows {
        groups.entry(get(row, at)?).or_default().push(row);
    }
    Ok(groups)
}

fn respond(written: Written) -> Response {
    match written {
        Ok(Json(bytes)) => ([(header::CONTENT_TYPE, "application/json")], bytes).into_response(),
        Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
    }
}

struct Json(Vec<u8>);

impl Json {
    fn new(start: &str) -> Self {
        let mut json = Self(Vec::with_capacity(1024));
        json.raw(start);
        json
    }

    fn raw(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    fn value(&mut self, value: &impl serde::Serialize) -> Result<&mut Self, Failure> {
        serde_json::to_writer(&mut self.0, value)?;
        Ok(self)
    }

    fn cell<'r, T>(&mut self, key: &str, row: &'r QueryResult, at: usize) -> Result<&mut Self, Failure>
    where
        T: Decode<'r, Postgres> + Type<Postgres> + serde::Serialize,
    {
        self.raw(key).value(&get::<T>(row, at)?)
    }

    /// Opens an object with the key in the first column, as an `ID`.
    fn id(&mut self, row: &QueryResult) -> Result<&mut Self, Failure> {
        Ok(self.raw(r#"{"id":""#).raw(itoa::Buffer::new().format(get::<i64>(row, 0)?)).raw("\""))
    }

    fn time(&mut self, time: Option<NaiveDateTime>) -> Result<&mut Self, Failure> {
        let Some(time) = time else { return Ok(self.raw("null")) };
        let (year, mut text) = (time.year().unsigned_abs(), *b"\"0000-00-00 00:00:00\"");
        let pairs = [year / 100, year % 100, time.month(), time.day(), time.hour(), time.minute(), time.second()];
        for (at, pair) in [1, 3, 6, 9, 12, 15, 18].into_iter().zip(pairs) {
            (text[at], text[at + 1]) = (b'0' + (pair / 10) as u8, b'0' + (pair % 10) as u8);
        }
        self.0.write_all(&text)?;
        Ok(self)
    }

    fn end_list(&mut self) -> &mut Self {
        self.0.pop_if(|last| *last == b',');
        self.raw("]")
    }
}
