"""Requests a second for each workload, with the servers taking turns."""

import json
import re
import statistics
import subprocess
import tempfile
import tomllib
import urllib.request

from .servers import BENCH

WORKLOADS = tomllib.loads((BENCH / "workloads.toml").read_text())
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
PEERS = ["seaography", "postgraphile"]
# Counts the responses that hold an error, because GraphQL sends those with status 200.
COUNT_ERRORS = """
failed = 0
local threads = {}
function setup(thread) table.insert(threads, thread) end
function response(status, headers, body) if body:find('"errors"', 1, true) then failed = failed + 1 end end
function done() for _, it in ipairs(threads) do if it:get("failed") > 0 then print("GraphQL errors") end end end
"""


def ask(address, query):
    body = json.dumps({"query": query}).encode()
    response = json.load(HTTP.open(urllib.request.Request(address, body, {"Content-Type": "application/json"})))
    if "errors" in response:
        raise SystemExit(f"{address}: {response['errors']}")
    return response["data"]


def essence(value):
    """The values and their grouping, without the names, wrappers, order and spellings in which the servers differ."""
    if isinstance(value, (list, dict)):
        parts = sorted(map(essence, value), key=repr) if isinstance(value, list) else [*map(essence, value.values())]
        return parts[0] if len(parts) == 1 else parts
    if isinstance(value, str) and (time := re.match(r"(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)", value)):
        return " ".join(time.groups())
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def rate(address, query, seconds, connections=16, script=""):
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as file:
        body = json.dumps({"query": query})
        file.write(f'wrk.method = "POST"\nwrk.headers["Content-Type"] = "application/json"\nwrk.body = [==[{body}]==]\n')
        file.write(script)
        file.flush()
        command = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "30s", "-s", file.name, address]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if any(sign in report for sign in ("Non-2xx", "Socket errors", "GraphQL errors")):
        raise SystemExit(f"{address}:\n{report}")
    # This answer waits out the requests that the run left behind.
    ask(address, query)
    return float(re.search(r"Requests/sec:\s+([\d.]+)", report).group(1))


def compare(servers, database, workloads, seconds, rounds):
    names = [server.name for server in servers]
    ratios = ["× best peer"] * any(name in PEERS for name in names) + ["% of floor"] * ("floor" in names)
    print("| " + " | ".join(["workload", *names, *ratios]) + " |\n" + "| --- " * (1 + len(names + ratios)) + "|")
    for workload in workloads:
        calls = [(server.address(workload), WORKLOADS[workload][server.form]) for server in servers]
        # Each write gets another key, which is its first value.
        answers = [essence(ask(*call))[workload == "write":] for call in calls]
        if differing := [name for name, answer in zip(names, answers) if answer != answers[0]]:
            raise SystemExit(f"{workload}: {differing} do not return the same rows as {names[0]}")

        def run(call, script=""):
            if workload == "write":
                database.reset()
            return rate(*call, seconds, script=script)

        for call in calls:
            run(call, COUNT_ERRORS)
        rates = dict(zip(names, map(statistics.median, zip(*([run(call) for call in calls] for _ in range(rounds))))))
        slower = min(rates[name] for name in names if name in ("serve", "entities"))
        cells = [f"{rate:,.0f}" for rate in rates.values()]
        cells += [f"{slower / max(rates.get(name, 0) for name in PEERS):.1f}"] if "× best peer" in ratios else []
        cells += [f"{100 * slower / rates['floor']:.0f}"] if "floor" in rates else []
        print("| " + " | ".join([workload, *cells]) + " |", flush=True)
