"""Compares `tgcd clear` with itself on ten times the units and on ten times the areas.

Fails if either costs more than 15 times the time or the memory. Days differ in how many tries they
need, so each ratio is the geometric mean over several seeds."""
import argparse
import dataclasses
import pathlib
import statistics
import sys
import tempfile

from contenders import Run, generate, watched

GROWTH_MAX = 15
ROW = "{:<32} {:>4} {:>9} {:>8} {:>8} {:>8}"
# The factors on areas and on units.
GROWTHS = {"units x 10": (1, 10), "areas and units x 10": (10, 10), "areas x 10": (10, 1)}


@dataclasses.dataclass
class Growth:
    """The larger market's cost, as multiples of the base's."""
    time: float
    memory: float


def clear(options: argparse.Namespace, case: pathlib.Path) -> Run:
    run, output = watched([options.tgcd, "clear", str(case)], options.limit, keep_output=False)
    if output is None:
        sys.exit(f"{case.stem}: {run.note}")
    return run


def compare(options: argparse.Namespace, base: pathlib.Path, larger: pathlib.Path,
            seed: int) -> Growth:
    """The base runs before and after, so that a change in the machine's speed cancels out."""
    small = [clear(options, base) for _ in range(options.repeats)]
    large = clear(options, larger)
    small += [clear(options, base) for _ in range(options.repeats)]
    base_s = statistics.median(run.seconds for run in small)
    growth = Growth(large.seconds / base_s, large.peak_mb / small[0].peak_mb)
    print(ROW.format(larger.stem, seed, f"{base_s:.2f}", f"{large.seconds:.2f}",
                     f"{growth.time:.1f}", f"{growth.memory:.1f}"), flush=True)
    return growth


def measure(options: argparse.Namespace, folder: pathlib.Path, factors: tuple[int, int]) -> Growth:
    areas, units, minutes = options.base
    growths = []
    for seed in range(options.seed, options.seed + options.seeds):
        base = generate(options.tgcd, folder, seed, (areas, units, minutes))
        larger = generate(options.tgcd, folder, seed,
                          (factors[0] * areas, factors[1] * units, minutes))
        growths.append(compare(options, base, larger, seed))
    return Growth(statistics.geometric_mean(growth.time for growth in growths),
                  statistics.geometric_mean(growth.memory for growth in growths))


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tgcd", help="the program")
    parser.add_argument("--base", nargs=3, type=int, default=[31, 3365, 15],
                        metavar=("AREAS", "UNITS", "MINUTES"), help="the market that is scaled")
    parser.add_argument("--seed", type=int, default=1, help="the first (1)")
    parser.add_argument("--seeds", type=int, default=3, help="how many (3)")
    parser.add_argument("--repeats", type=int, default=2,
                        help="runs of the base before and after each larger market (2)")
    parser.add_argument("--limit", type=float, default=1800,
                        help="stop any run after this many seconds (1800)")
    options = parser.parse_args()
    if min(options.seeds, options.repeats, options.limit) <= 0:
        parser.error("--seeds, --repeats and --limit must be above zero")
    return options


def main() -> int:
    options = read_options()
    print(ROW.format("market", "seed", "base s", "seconds", "x time", "x memory"))
    worst = 0.0
    with tempfile.TemporaryDirectory() as name:
        for title, factors in GROWTHS.items():
            mean = measure(options, pathlib.Path(name), factors)
            print(ROW.format(title, "mean", "", "", f"{mean.time:.1f}", f"{mean.memory:.1f}"))
            worst = max(worst, mean.time, mean.memory)
    return int(worst > GROWTH_MAX)


if __name__ == "__main__":
    sys.exit(main())
