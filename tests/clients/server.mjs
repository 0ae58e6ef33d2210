// Runs the `sealight` binary on a SQLite database of its own.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

const RUN_SQL = "import sqlite3, sys; sqlite3.connect('test.db').executescript(sys.argv[1])";

// A folder with a schema, settings and a database in which `sql` has been run.
export function project({ schema, sql = "pragma user_version = 1", settings = "" }) {
  const cwd = mkdtempSync(join(tmpdir(), "sealight-"));
  process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
  writeFileSync(join(cwd, "schema.graphql"), schema);
  writeFileSync(join(cwd, "sealight.toml"), settings);
  execFileSync("python3", ["-c", RUN_SQL, sql], { cwd });
  const binary = process.env.SEALIGHT_BINARY;
  const usual = ["--schema", "schema.graphql", "--database", "sqlite://test.db"];

  return {
    // What a command such as `print-schema` prints.
    run: (...args) => execFileSync(binary, [...args, ...usual], { cwd, env: {}, encoding: "utf8" }),

    // Starts `serve` on a free port, until the test `t` is over, and gives the address of its endpoint.
    async serve(t, { args = [], env = {} } = {}) {
      const options = { cwd, env, stdio: ["ignore", "inherit", "pipe"] };
      const server = spawn(binary, ["serve", "--listen", "127.0.0.1:0", ...usual, ...args], options);
      const closed = once(server, "close");
      t.after(() => (server.kill("SIGKILL"), closed));
      const log = [];
      return new Promise((resolve, reject) => {
        createInterface(server.stderr).on("line", (line) => {
          log.push(line);
          if (line.startsWith("Serving ")) resolve(line.slice("Serving ".length));
        });
        closed.then(() => reject(new Error(`the server did not start:\n${log.join("\n")}`)), reject);
      });
    },
  };
}
