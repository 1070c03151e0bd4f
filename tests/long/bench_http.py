"""`make bench-http`: published prices against /healthz, and memory under load, by wrk on loopback.

Exits with 1 if prices come at less than half the rate of /healthz, or if memory grows.
"""
import json
import re
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from example import NO_RATE_LIMIT, example_case
from harness import Daemon, tgcd

PAIRS = 5
LEAST_RATIO = 0.5
MEMORY_REQUESTS = 100_000
MOST_GROWTH_KIB = 1024
MOST_RUNS = 300
ROTATION = """
local paths, turn = {%s}, 0
request = function()
    turn = turn + 1
    return wrk.format(nil, paths[turn %% #paths + 1])
end
"""


class Load(NamedTuple):
    requests: int
    refused: int
    per_second: float


def wrk(url: str, *options: str) -> Load:
    report = subprocess.check_output(["wrk", "-t1", "-c16", "-d2s", *options, url], text=True)
    if "Socket errors" in report:
        sys.exit(report)
    return Load(int(re.findall(r"(\d+) requests in", report)[0]),
                sum(map(int, re.findall(r"Non-2xx or 3xx responses: (\d+)", report))),
                float(re.findall(r"Requests/sec: +([\d.]+)", report)[0]))


def rate(url: str) -> float:
    load = wrk(url)
    if load.refused:
        sys.exit(f"{url} refused {load.refused} of {load.requests} requests")
    return load.per_second


def compare(daemon: Daemon, name: str, day: str, state: str) -> bool:
    """Alternates the two routes, so that both meet the same machine."""
    path = f"/v1/days/{day}/prices"
    pairs = [(rate(f"{daemon.url}/healthz"), rate(daemon.url + path)) for _ in range(PAIRS)]
    ratio = statistics.median(prices / health for health, prices in pairs)
    health, prices = map(statistics.median, zip(*pairs))
    size_kb = len(daemon.request("GET", path).body) / 1000
    print(f"{name:10}{size_kb:6.1f}  {state:10}{health:10.0f}{prices:10.0f}{ratio:7.2f}",
          flush=True)
    return ratio >= LEAST_RATIO


def national_case() -> Any:
    made = tgcd("generate", "--areas", 31, "--units", 3365, "--period-minutes", 15)
    return json.loads(made.stdout)


def publish(daemon: Daemon, case: Any) -> str:
    daemon.put(f"/v1/days/{case['date']}/case", case)
    daemon.clear(case["date"])
    return str(case["date"])


def measure_rates(name: str, case: Any) -> bool:
    with Daemon() as daemon:
        day = publish(daemon, case)
        held = compare(daemon, name, day, "idle")

        # The central method keeps a core busy with this day for far longer than the measurement.
        assert daemon.reload("[clearing]\nmethod = central\n")
        slow = json.loads(tgcd("generate", "--areas", 12, "--units", 600,
                               "--period-minutes", 15).stdout)
        slow = {**slow, "date": "2030-07-02", "contracts": []}
        for area in slow["areas"]:
            area["forecast"].pop("daily_mwh", None)
        daemon.put("/v1/days/2030-07-02/case", slow)
        daemon.ok("POST", "/v1/days/2030-07-02/clear")
        held &= compare(daemon, name, day, "clearing")
        assert daemon.metric("tgcd_clearing_running") == 1, "the clearing ended too soon"
    return held


def resident_kib(daemon: Daemon) -> int:
    return int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{daemon.pid}/status").read_text())[0])


def send_at_least(count: int, daemon: Daemon, script: Path) -> int:
    sent = 0
    for _ in range(MOST_RUNS):
        sent += wrk(daemon.url, "-s", str(script),
                    "-H", f"Authorization: Bearer {daemon.token()}").requests
        if sent >= count:
            return sent
    sys.exit(f"only {sent} requests were answered")


def measure_memory() -> bool:
    with Daemon(NO_RATE_LIMIT) as daemon:
        day = "/v1/days/" + publish(daemon, example_case())
        paths = ["/healthz", "/metrics", "/v1/days", "/v1/no-such-route", day, f"{day}/prices",
                 f"{day}/schedules?format=csv", f"{day}/settlement", f"{day}/areas/A"]
        script = daemon.folder / "rotation.lua"
        script.write_text(ROTATION % ", ".join(map(json.dumps, paths)))
        send_at_least(MEMORY_REQUESTS // 10, daemon, script)
        before = resident_kib(daemon)
        sent = send_at_least(MEMORY_REQUESTS, daemon, script)
        after = resident_kib(daemon)
    print(f"\nResident memory: {before} KiB once warm, and {after} KiB after {sent} more requests "
          f"over {len(paths)} routes")
    return after - before <= MOST_GROWTH_KIB


def main() -> None:
    print(f"{'Day':10}{'kB':>6}  {'Daemon':10}{'healthz/s':>10}{'prices/s':>10}{'Ratio':>7}")
    held = [measure_rates("example", example_case()), measure_rates("national", national_case()),
            measure_memory()]
    sys.exit(0 if all(held) else "A target was missed")


if __name__ == "__main__":
    main()
