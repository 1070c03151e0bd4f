"""Times `tgcd clear` beside HiGHS and cbc, which get tgcd's own MPS export and a 0.1% gap.

Without case files it generates markets of three sizes. With --scaling it instead compares tgcd
with itself, on ten times the units and on ten times the areas."""
import argparse
import pathlib
import subprocess
import sys
import tempfile

from contenders import PEERS, Run, run_tgcd, run_verify

# Areas, units and minutes a period.
DEFAULT_SIZES = [(4, 40, 60), (4, 40, 15), (6, 360, 60)]
ROW = "{:<26} {:<12} {:>10} {:>9} {:>9} {:>18} {:>9}  {}"


def write_output(command: list[str], path: pathlib.Path) -> pathlib.Path:
    with path.open("w") as out:
        subprocess.run(command, stdout=out, check=True)
    return path


def generate(options: argparse.Namespace, folder: pathlib.Path, areas: int, units: int,
             minutes: int) -> pathlib.Path:
    return write_output([options.tgcd, "generate", f"--seed={options.seed}", f"--areas={areas}",
                         f"--units={units}", f"--period-minutes={minutes}"],
                        folder / f"{areas}a-{units}u-{1440 // minutes}p.json")


def show(case: pathlib.Path, run: Run, base: Run, note: str = "") -> None:
    """Prints a row, with the time also as a multiple of `base`'s."""
    more = ">" if run.note == "not reached" else ""
    cost = gap = ""
    if run.cost is not None and run.bound is not None:
        cost, gap = f"{run.cost:.2f}", f"{(run.cost - run.bound) / max(abs(run.cost), 1e4):.4%}"
    print(ROW.format(case.stem, run.solver, f"{more}{run.seconds:.3f}",
                     f"{more}{run.seconds / base.seconds:.2f}", f"{run.peak_mb:.0f}", cost, gap,
                     " ".join(filter(None, [run.note, note]))).rstrip(), flush=True)


def compare(options: argparse.Namespace, folder: pathlib.Path, case: pathlib.Path) -> bool:
    """Returns whether tgcd cleared the case, and its result verified."""
    result = folder / "result"
    ours = run_tgcd(options.tgcd, case, result, options.repeats, options.limit)
    show(case, ours, ours)
    if ours.cost is None:
        return False
    check = run_verify(options.tgcd, case, result, options.repeats, options.limit)
    show(case, check, ours)
    if options.peers:
        mps = write_output([options.tgcd, "export-mps", str(case)], folder / "case.mps")
        for peer in options.peers:
            show(case, PEERS[peer](mps, min(options.ratio * ours.seconds, options.limit)), ours)
    return not check.note


def scale(options: argparse.Namespace, folder: pathlib.Path) -> bool:
    """Ten times the areas keeps the units an area, so both markets have ten times the units."""
    areas, units, minutes = options.base
    runs: list[Run] = []
    for size in (areas, units), (areas, 10 * units), (10 * areas, 10 * units):
        case = generate(options, folder, *size, minutes)
        runs.append(run_tgcd(options.tgcd, case, folder / "result", options.repeats, options.limit))
        show(case, runs[-1], runs[0], f"memory x {runs[-1].peak_mb / runs[0].peak_mb:.2f}")
    return all(run.cost is not None for run in runs)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tgcd", help="the program")
    parser.add_argument("cases", nargs="*", type=pathlib.Path)
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--ratio", type=float, default=100,
                        help="stop a peer at this many times tgcd's time (100)")
    parser.add_argument("--limit", type=float, default=1800,
                        help="stop any run after this many seconds (1800)")
    parser.add_argument("--repeats", type=int, default=5, help="tgcd's time is the median (5)")
    parser.add_argument("--seed", type=int, default=1, help="of the generated markets (1)")
    parser.add_argument("--scaling", action="store_true")
    parser.add_argument("--base", nargs=3, type=int, default=[31, 3365, 15],
                        metavar=("AREAS", "UNITS", "MINUTES"), help="the market that is scaled")
    options = parser.parse_args()
    if min(options.ratio, options.limit, options.repeats) <= 0:
        parser.error("--ratio, --limit and --repeats must be above zero")
    for case in options.cases:
        if not case.is_file():
            parser.error(f"{case} is not a file")
    return options


def main() -> int:
    options = read_options()
    print(ROW.format("case", "solver", "seconds", "ratio", "peak MB", "cost", "gap", "").rstrip())
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        if options.scaling:
            return int(not scale(options, folder))
        cases = options.cases or [generate(options, folder, *size) for size in DEFAULT_SIZES]
        cleared = [compare(options, folder, case) for case in cases]
        return int(not all(cleared))


if __name__ == "__main__":
    sys.exit(main())
