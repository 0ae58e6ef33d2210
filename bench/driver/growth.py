"""How time and memory grow with rows, time, query texts, connections and the schema."""

import http.client
import json
import statistics
import subprocess
import time

from .load import COUNT_ERRORS, WORKLOADS, rate
from .servers import OWN, started

NESTED, POINT = WORKLOADS["nested"]["directives"], WORKLOADS["point"]["directives"]


def report(database, soak_minutes):
    print("| Measure | Result |\n| --- | --- |")
    for subject, measure in [
        ("Ten times the rows (`nested` for 100 and 1,000 users)", rows),
        (f"Memory of `nested` at 16 connections, after each of {soak_minutes} minutes", lambda it: soak(it, soak_minutes)),
        ("Memory before and after each 25,000 of 100,000 distinct query texts", query_texts),
        ("`point` and `nested` at 500 connections", connections),
    ]:
        print(f"| {subject} | {measure(database)} |", flush=True)
    subprocess.run([OWN, "build-time"], check=True)


def send(connection, query):
    connection.request("POST", "/graphql", json.dumps({"query": query}), {"Content-Type": "application/json"})
    body = connection.getresponse().read()
    if b'"errors"' in body:
        raise SystemExit(body[:500])


def rows(database):
    def cost(users):
        with started("serve", database) as server:
            connection, times = http.client.HTTPConnection("127.0.0.1", server.port), []
            send(connection, POINT)
            idle = server.megabytes()
            for _ in range(21):
                start = time.perf_counter()
                send(connection, NESTED.replace("limit: 20", f"limit: {users}"))
                times.append(1000 * (time.perf_counter() - start))
            return statistics.median(times), server.megabytes("VmHWM") - idle

    (few_ms, few_mb), (many_ms, many_mb) = cost(100), cost(1000)
    in_time = f"{few_ms:.0f} and {many_ms:.0f} ms (×{many_ms / few_ms:.1f})"
    return f"{in_time}; {few_mb:.0f} and {many_mb:.0f} MB above idle (×{many_mb / few_mb:.1f})"


def soak(database, minutes):
    with started("serve", database) as server:
        sizes = []
        for _ in range(minutes):
            rate(server.address("nested"), NESTED, 60)
            sizes.append(f"{server.megabytes():.0f}")
        return f"{', '.join(sizes)} MB; {server.megabytes('VmHWM'):.0f} MB at the peak"


def query_texts(database):
    with started("serve", database) as server:
        connection, sizes = http.client.HTTPConnection("127.0.0.1", server.port), [server.megabytes()]
        for number in range(1, 100_001):
            send(connection, f"{{ post{number}: post(id: {number % 10_000}) {{ id title }} }}")
            sizes += [server.megabytes()] * (number % 25_000 == 0)
        return ", ".join(f"{size:.0f}" for size in sizes) + " MB"


def connections(database):
    with started("serve", database) as server:
        rates = [rate(server.address(""), query, 10, 500, COUNT_ERRORS) for query in (POINT, NESTED)]
        return f"No errors; {rates[0]:,.0f} and {rates[1]:,.0f} requests a second"
