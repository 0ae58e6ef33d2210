"""A scratch database with 1,000 users, 10,000 posts and 100,000 comments in the tables of the test fixture."""

import contextlib
import os
import sqlite3
import subprocess
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parents[2]
SERVERS = {
    "postgres": os.environ.get("SEALIGHT_TEST_POSTGRES", "postgres://postgres@127.0.0.1:5432"),
    "mysql": os.environ.get("SEALIGHT_TEST_MYSQL", "mysql://root@127.0.0.1:3306"),
}
# Some of the servers would use TLS where the database offers it, and others would not.
NO_TLS = {"postgres": "sslmode=disable", "mysql": "ssl-mode=disabled"}
COMMENTS = 100_000
INDEXES = [("posts", "user_id"), ("posts", "deleted_at"), ("comments", "post_id"), ("comments", "user_id")]


def inserts(table, count, row):
    for first in range(1, count + 1, 500):
        rows = [row(n) for n in range(first, min(first + 500, count + 1))]
        values = ", ".join(f"({', '.join(map(repr, it.values()))})" for it in rows)
        yield f"insert into {table} ({', '.join(rows[0])}) values {values};"


def stamps(year, **after):
    start = datetime(year, 1, 1)
    return {"created_at": str(start + timedelta(**after)), "updated_at": str(start)}


def user(n):
    return {"name": f"User {n}", "email": f"user{n}@example.com", "age": 18 + n % 60, **stamps(2020, hours=n)}


def post(n):
    return {
        "user_id": 1 + (n - 1) % 1000,
        "title": f"Post number {n}",
        "slug": f"post-{n}",
        "body": "Some words about lamps. " * 40,
        "status": "published",
        "views": n * 7919 % 5000,
        "rating": n % 50 / 10,
        "published": n % 4 != 0,
        **stamps(2021, minutes=n),
    }


def comment(n):
    keys = {"post_id": 1 + (n - 1) % 10_000, "user_id": 1 + n * 31 % 1000}
    return {**keys, "reply": f"Reply number {n}", "votes": n % 11, **stamps(2022)}


class Database:
    def __init__(self, kind):
        self.kind = kind
        self.name = f"sealight_bench_{os.getpid()}"
        self.folder = tempfile.TemporaryDirectory()
        self.file = Path(self.folder.name) / "bench.db"
        self.url = f"sqlite://{self.file}" if kind == "sqlite" else f"{SERVERS[kind]}/{self.name}?{NO_TLS[kind]}"

    def __enter__(self):
        if self.kind != "sqlite":
            self.run(f"create database {self.name};", admin=True)
        if self.kind == "postgres":
            self.run(f"alter database {self.name} set synchronous_commit = off;", admin=True)
        self.run((ROOT / "tests" / "fixture" / f"{self.kind}.sql").read_text())
        rows = [*inserts("users", 1000, user), *inserts("posts", 10_000, post), *inserts("comments", COMMENTS, comment)]
        self.run("\n".join(["begin;", *rows, "commit;"]))
        self.run("".join(f"create index {table}_{column} on {table} ({column});" for table, column in INDEXES))
        self.reset()
        return self

    def __exit__(self, *_):
        if self.kind != "sqlite":
            self.run(f"drop database {self.name}{' with (force)' * (self.kind == 'postgres')};", admin=True)
        self.folder.cleanup()

    def reset(self):
        """Removes what the write workload has added, so that each run starts alike."""
        tidy = {"postgres": "vacuum analyze;", "mysql": "analyze table users, posts, comments;", "sqlite": "analyze;"}
        self.run(f"delete from comments where id > {COMMENTS};\n{tidy[self.kind]}")

    def run(self, sql, admin=False):
        if self.kind == "sqlite":
            with contextlib.closing(sqlite3.connect(self.file, timeout=30)) as connection:
                connection.executescript(sql)
            return
        if self.kind == "postgres":
            # A vacuum cannot mark rows as visible to all before their commit is flushed, and counts then scan the table.
            sql = f"set synchronous_commit = on;\n{sql}"
            command = ["psql", "-qX", "-v", "ON_ERROR_STOP=1", f"{SERVERS['postgres']}/{'postgres' if admin else self.name}"]
        else:
            server = urlsplit(SERVERS["mysql"])
            command = ["mariadb", f"-h{server.hostname}", f"-P{server.port or 3306}", f"-u{server.username}"]
            command += [f"-p{server.password}"] * bool(server.password) + [self.name] * (not admin)
        subprocess.run(command, input=sql, text=True, check=True, stdout=subprocess.DEVNULL)
