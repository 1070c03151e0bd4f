"""Times `tgcd clear` beside HiGHS and cbc, which get tgcd's own MPS export.

Each peer has a multiple of tgcd's time. Its row gives its time to a 0.1% gap, and says whether it
finds a cheaper schedule than tgcd's when it uses all that time.

Without case files it generates markets of three sizes."""
import argparse
import pathlib
import shutil
import sys
import tempfile

from contenders import NOT_REACHED, PEERS, Run, generate, run_tgcd, run_verify, write_output

GAP = 0.001
SAME_COST = 1e-6  # a share of the cost; rounding the published MW moves it less
# Areas, units and minutes a period.
DEFAULT_SIZES = [(4, 40, 60), (4, 40, 15), (6, 360, 60)]
ROW = "{:<26} {:<12} {:>10} {:>9} {:>9} {:>18} {:>9}  {}"


def show(case: pathlib.Path, run: Run, base: Run, verdict: str = "") -> None:
    """Prints a row, with the time also as a multiple of `base`'s."""
    more = ">" if run.note == NOT_REACHED else ""
    cost = gap = ""
    if run.cost is not None and run.bound is not None:
        cost, gap = f"{run.cost:.2f}", f"{(run.cost - run.bound) / max(abs(run.cost), 1e4):.4%}"
    print(ROW.format(case.stem, run.solver, f"{more}{run.seconds:.3f}",
                     f"{more}{run.seconds / base.seconds:.2f}", f"{run.peak_mb:.0f}", cost, gap,
                     "; ".join(filter(None, (run.note, verdict)))).rstrip(), flush=True)


def race(peer: str, mps: pathlib.Path, limit_s: float, our_cost: float) -> tuple[Run, str]:
    """The peer's run to the gap, and how its best schedule within the limit compares with ours."""
    run = PEERS[peer](mps, GAP, limit_s)
    runs = [run] if run.note else [run, PEERS[peer](mps, SAME_COST, limit_s)]
    costs = [each.cost for each in runs if each.cost is not None]
    if not costs:
        return run, "no schedule"
    excess = (min(costs) - our_cost) / max(abs(our_cost), 1e4)
    return run, f"{'a' if excess < -SAME_COST else 'no'} cheaper schedule ({excess:+.4%})"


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
            limit_s = min(options.ratio * ours.seconds, options.limit)
            run, verdict = race(peer, mps, limit_s, ours.cost)
            show(case, run, ours, verdict)
    return not check.note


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
    options = parser.parse_args()
    if min(options.ratio, options.limit, options.repeats) <= 0:
        parser.error("--ratio, --limit and --repeats must be above zero")
    for case in options.cases:
        if not case.is_file():
            parser.error(f"{case} is not a file")
    if "highs" in options.peers and not shutil.which("highs"):
        print("There is no highs on PATH, so that peer is left out", file=sys.stderr)
        options.peers.remove("highs")
    return options


def main() -> int:
    options = read_options()
    print(ROW.format("case", "solver", "seconds", "ratio", "peak MB", "cost", "gap", "").rstrip())
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        cases = options.cases or [generate(options.tgcd, folder, options.seed, size)
                                  for size in DEFAULT_SIZES]
        cleared = [compare(options, folder, case) for case in cases]
        return int(not all(cleared))


if __name__ == "__main__":
    sys.exit(main())
