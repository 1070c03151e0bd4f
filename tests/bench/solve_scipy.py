"""Solves tgcd's MPS export with SciPy's HiGHS to a relative gap, and prints one line of JSON.

SciPy reads no MPS, so the file is parsed here, before the clock starts. An alarm backs up HiGHS's
own time limit, which is not looked at during long steps."""
import json
import signal
import sys
import time
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_matrix


def read_sections(path: str) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = {}
    with open(path, encoding="utf-8", errors="replace") as lines:
        for line in lines:
            if line[0] == " ":
                next(reversed(sections.values())).append(line.split())
            elif line[0] != "*":
                sections[line.split()[0]] = []
    return sections


def read_rows(sections: dict[str, list[list[str]]], rows: dict[str, int]) -> tuple[Any, Any]:
    senses = np.array([sense for sense, _ in sections["ROWS"]])
    limits = np.zeros(len(rows))
    for _, row, value in sections["RHS"]:
        limits[rows[row]] = float(value)
    low = np.where(np.isin(senses, ["E", "G"]), limits, -np.inf)
    for _, row, value in sections["RANGES"]:
        low[rows[row]] = limits[rows[row]] - float(value)
    return low, np.where(np.isin(senses, ["E", "L"]), limits, np.inf)


def read_bounds(sections: dict[str, list[list[str]]], columns: dict[str, int]) -> Bounds:
    low, high = np.zeros(len(columns)), np.full(len(columns), np.inf)
    for kind, _, column, *value in sections["BOUNDS"]:
        (high if kind == "UP" else low)[columns[column]] = float(value[0]) if value else -np.inf
    return Bounds(low, high)


def read_programme(path: str) -> dict[str, Any]:
    """The arguments of milp(). The first row is the cost."""
    sections = read_sections(path)
    rows = {name: i for i, (_, name) in enumerate(sections["ROWS"])}
    columns: dict[str, int] = {}
    whole, terms, inside = {}, [], False
    for column, row, value in sections["COLUMNS"]:
        if row == "'MARKER'":
            inside = value == "'INTORG'"
        else:
            terms.append((float(value), rows[row], columns.setdefault(column, len(columns))))
            whole[column] = inside
    values, *places = zip(*terms)
    matrix = csc_matrix((values, places))
    low, high = read_rows(sections, rows)
    return {"c": matrix[0].toarray()[0], "integrality": np.array(list(whole.values()), int),
            "bounds": read_bounds(sections, columns),
            "constraints": LinearConstraint(matrix[1:], low[1:], high[1:])}


def main(path: str, gap: str, limit_s: str, alarm_s: str) -> None:
    programme = read_programme(path)
    signal.setitimer(signal.ITIMER_REAL, float(alarm_s))
    began = time.perf_counter()
    found = milp(**programme, options={"mip_rel_gap": float(gap), "time_limit": float(limit_s)})
    seconds = time.perf_counter() - began
    signal.setitimer(signal.ITIMER_REAL, 0)
    bound = found.mip_dual_bound if programme["integrality"].any() else found.fun
    print(json.dumps({"end": {0: "reached", 1: "stopped"}.get(found.status, "failed"),
                      "seconds": seconds, "cost": found.fun, "bound": bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
