"""Builds and starts the servers, each on a loopback port of its own."""

import contextlib
import os
import signal
import socket
import subprocess
import time
from dataclasses import dataclass

from .database import ROOT

NAMES = ["serve", "entities", "seaography", "postgraphile", "floor"]
BENCH = ROOT / "bench"
OWN = ROOT / "target" / "release" / "bench-servers"


@dataclass
class Server:
    name: str
    port: int
    process: subprocess.Popen

    @property
    def form(self):
        """Its key in workloads.toml."""
        return self.name if self.name in ("seaography", "postgraphile") else "directives"

    def address(self, workload):
        return f"http://127.0.0.1:{self.port}/{workload if self.name == 'floor' else 'graphql'}"

    def megabytes(self, measure="VmRSS"):
        with open(f"/proc/{self.process.pid}/status") as status:
            return next(int(line.split()[1]) for line in status if line.startswith(measure)) / 1024


def build(names):
    subprocess.run(["cargo", "build", "--release", "-p", "sealight-cli", "-p", "bench-servers"], cwd=ROOT, check=True)
    if "seaography" in names:
        subprocess.run(["cargo", "build", "--release"], cwd=BENCH / "seaography", check=True)
    if "postgraphile" in names and not (BENCH / "postgraphile" / "node_modules").exists():
        subprocess.run(["npm", "install", "--no-package-lock"], cwd=BENCH / "postgraphile", check=True)


def command(name, url, port):
    if name == "serve":
        options = ["--schema", BENCH / "servers" / "schema.graphql", "--database", url, "--listen", f"127.0.0.1:{port}"]
        return [OWN.with_name("sealight"), "serve", *options]
    if name == "seaography":
        return [BENCH / "seaography/target/release/seaography-server", url, str(port)]
    if name == "postgraphile":
        return [BENCH / "postgraphile/node_modules/node/bin/node", BENCH / "postgraphile/server.js", url, str(port)]
    return [OWN, name, url, str(port)]


@contextlib.contextmanager
def started(name, database):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = {**os.environ, "NODE_ENV": "production", "GRAPHILE_ENV": "production"}
    process = subprocess.Popen(command(name, database.url, port), env=environment, start_new_session=True)
    try:
        deadline = time.monotonic() + 60
        while not is_open(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"{name} did not start")
            time.sleep(0.05)
        yield Server(name, port, process)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@contextlib.contextmanager
def running(names, database):
    with contextlib.ExitStack() as stack:
        yield [stack.enter_context(started(name, database)) for name in names]


def is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
