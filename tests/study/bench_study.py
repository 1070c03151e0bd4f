"""Times a study beside single clearings of its case: bench_study.py TGCD CASE SPEC.

Fails if a point costs more than 0.6 of a single clearing, in wall time."""
import json
import resource
import statistics
import subprocess
import sys
import time

TURNS = 3
CLEARINGS_A_TURN = 9
MOST_CLEARINGS_A_POINT = 0.6


def timed(command: list[str]) -> tuple[float, float, bytes]:
    """Wall seconds, processor seconds and the output."""
    used = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    began = time.perf_counter()
    output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    wall = time.perf_counter() - began
    return wall, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used, output


def main(tgcd: str, case: str, spec: str) -> int:
    clearings, studies = [], []
    for _ in range(TURNS):
        clearings += [timed([tgcd, "clear", case]) for _ in range(CLEARINGS_A_TURN)]
        studies.append(timed([tgcd, "study", case, "--spec", spec, "--format", "json"]))
    points = len(json.loads(studies[0][2])["points"])
    ratios = []
    for column, name in enumerate(("wall", "processor")):
        one, study = (statistics.median(run[column] for run in runs)
                      for runs in (clearings, studies))
        ratios.append(study / one)
        print(f"{name} time: one clearing {one:.3f} s, {points} points {study:.2f} s, "
              f"or {study / one:.1f} clearings")
    return int(ratios[0] > MOST_CLEARINGS_A_POINT * points)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
