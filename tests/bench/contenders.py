"""Runs tgcd and the general solvers, and measures each."""
import dataclasses
import json
import math
import pathlib
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Optional

HERE = pathlib.Path(__file__).parent
TIMED_OUT = (124, 128 + signal.SIGALRM)  # by timeout(1), or by a script's own alarm
PARSING_MAX_S = 600.0
REPEAT_FOR_S = 10.0
OVERRUN = 1.25  # a peer looks at its time limit only now and then; at this multiple it is killed
NOT_REACHED = "not reached"


@dataclasses.dataclass
class Run:
    """One solver on one case. `note` says why it fell short; it may still have found a schedule."""
    solver: str
    seconds: float
    peak_mb: float
    cost: Optional[float] = None
    bound: Optional[float] = None
    note: str = ""


def write_output(command: list[str], path: pathlib.Path) -> pathlib.Path:
    with path.open("w") as out:
        subprocess.run(command, stdout=out, check=True)
    return path


def generate(binary: str, folder: pathlib.Path, seed: int,
             size: tuple[int, int, int]) -> pathlib.Path:
    areas, units, minutes = size
    return write_output([binary, "generate", f"--seed={seed}", f"--areas={areas}",
                         f"--units={units}", f"--period-minutes={minutes}"],
                        folder / f"{areas}a-{units}u-{1440 // minutes}p.json")


def watched(command: list[str], limit_s: float, keep_output: bool = True,
            good_statuses: tuple[int, ...] = (0,)) -> tuple[Run, Optional[str]]:
    """Runs a command once; returns its time and peak memory, and its output unless it failed.

    GNU time reads the peak, since a child of this process would start from Python's own."""
    with tempfile.NamedTemporaryFile("r") as peak:
        began = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name,
                               "timeout", "--foreground", "-k", "5", f"{limit_s:.6f}", *command],
                              stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True)
        run = Run(command[0], time.perf_counter() - began, int(peak.read()) / 1024)
    if done.returncode in good_statuses:
        return run, done.stdout or ""
    run.note = (NOT_REACHED if done.returncode in TIMED_OUT else
                f"failed with status {done.returncode}: {done.stderr.strip()[-200:]}")
    return run, None


def median_seconds(command: list[str], repeats: int) -> float:
    """The whole process's wall time; a slow command is repeated less."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < REPEAT_FOR_S:
        began = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def run_tgcd(binary: str, case: pathlib.Path, result_path: pathlib.Path, repeats: int,
             limit_s: float) -> Run:
    command = [binary, "clear", str(case)]
    run, output = watched(command, limit_s)
    run.solver = "tgcd"
    if output is not None:
        result_path.write_text(output)
        result = json.loads(output)
        run.cost, run.bound = result["cost"], result["lower_bound"]
        run.note = "" if result["method"] == "game" else f"cleared by {result['method']}"
        run.seconds = median_seconds(command, repeats)
    return run


def run_verify(binary: str, case: pathlib.Path, result_path: pathlib.Path, repeats: int,
               limit_s: float) -> Run:
    command = [binary, "verify", str(case), str(result_path)]
    run, output = watched(command, limit_s)
    run.solver = "tgcd verify"
    if output is not None:
        run.seconds = median_seconds(command, repeats)
    return run


def finite_after(label: str, output: str) -> Optional[float]:
    found = re.search(rf"^\s*(?:{label})[ :]+(\S+)", output, re.MULTILINE)
    return float(found[1]) if found and math.isfinite(float(found[1])) else None


def run_highs(mps: pathlib.Path, gap: float, limit_s: float) -> Run:
    options = mps.with_name("highs-options")
    options.write_text(f"mip_rel_gap = {gap}\nlog_file = {mps.with_name('highs-log')}\n")
    # Status 1 is a warning, such as that time is up.
    run, output = watched(["highs", "--options_file", str(options), "--time_limit", str(limit_s),
                           str(mps)], OVERRUN * limit_s, good_statuses=(0, 1))
    if output is None:
        return run
    optimal = re.search(r"^\s*(Model s|S)tatus[ :]+Optimal", output, re.MULTILINE)
    linear_cost = finite_after("Objective value", output) if optimal else None
    run.cost = finite_after("Primal bound", output) if linear_cost is None else linear_cost
    run.bound = finite_after("Dual bound", output) if linear_cost is None else linear_cost
    if not optimal:
        run.note = NOT_REACHED if run.seconds >= limit_s else "failed: no solution"
    return run


def run_scipy_highs(mps: pathlib.Path, gap: float, limit_s: float) -> Run:
    """The script times the solver itself, so that parsing in Python does not count."""
    command = [sys.executable, str(HERE / "solve_scipy.py"), str(mps), str(gap), str(limit_s),
               str(OVERRUN * limit_s)]
    run, output = watched(command, OVERRUN * limit_s + PARSING_MAX_S)
    run.solver = "HiGHS SciPy"
    if output is None:
        run.seconds = min(run.seconds, limit_s)
        return run
    answer = json.loads(output.splitlines()[-1])
    run.seconds, run.cost, run.bound = answer["seconds"], answer["cost"], answer["bound"]
    run.note = {"reached": "", "stopped": NOT_REACHED}.get(answer["end"], "failed: no solution")
    return run


def run_cbc(mps: pathlib.Path, gap: float, limit_s: float) -> Run:
    run, output = watched(["cbc", str(mps), "ratioGap", str(gap), "timeMode", "elapsed",
                           "seconds", str(limit_s), "solve"], OVERRUN * limit_s)
    if output is None:
        return run
    cost = re.search(r"^(?:Objective value:|Optimal objective)\s+(\S+)", output, re.MULTILINE)
    bound = re.search(r"^Lower bound:\s+(\S+)", output, re.MULTILINE)
    if cost is not None:
        run.cost, run.bound = float(cost[1]), float((bound or cost)[1])
    if "Stopped on time" in output or (cost is None and run.seconds >= limit_s):
        run.note = NOT_REACHED
    elif cost is None:
        run.note = "failed: no solution"
    return run


PEERS = {"highs": run_highs, "highs-scipy": run_scipy_highs, "cbc": run_cbc}
