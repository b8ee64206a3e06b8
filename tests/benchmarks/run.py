"""Time whole processes beside their baselines. Run as: run.py [GROUP ...]."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import inputs

BBMENU = Path(sys.executable).with_name("bbmenu")
RUNS, PATIENCE = 7, 12  # a command is repeated until either is reached, in runs or seconds


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _once(command):
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"exit {process.returncode}: {command}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, peak / 1e6)


def measure(*commands):
    """Each command's best time and largest peak. They take turns, so that all see the same load."""
    runs = [[] for _ in commands]
    for _ in range(RUNS):
        for command, costs in zip(commands, runs, strict=True):
            if sum(cost.seconds for cost in costs) < PATIENCE:
                costs.append(_once(list(map(str, command))))
    return [Cost(min(c.seconds for c in costs), max(c.megabytes for c in costs)) for costs in runs]


def baseline(*arguments):
    return [sys.executable, Path(__file__).with_name("baselines.py"), *arguments]


def repair(spec, *options):
    return [BBMENU, "repair", spec, "-o", spec.with_suffix(".menu"), *options]


def verify(spec):
    return [BBMENU, "verify", spec.with_suffix(".menu")]


def row(job, cost, versus, base, most, megabytes=None):
    """Print a row of the table. `most` is the largest ratio of times that meets the target."""
    ratio = cost.seconds / base.seconds
    met = ratio <= most and (megabytes is None or cost.megabytes < megabytes)
    ratios = [f"{r:.2f}x" if most >= 1 else f"{1 / r:.0f}x faster" for r in (ratio, most)]
    target = (f"{most}x" if most >= 1 else ratios[1]) + (f", {megabytes} MB" if megabytes else "")
    ours, theirs = (f"{c.seconds:.2f} s, {c.megabytes:.0f} MB" for c in (cost, base))
    cells = [job, ours, f"{versus}: {theirs}", ratios[0], target, "yes" if met else "NO"]
    print(f"| {' | '.join(cells)} |", flush=True)
    return met


def from_json(folder):
    for rich, what in ((False, "integers"), (True, "named, in cents")):
        spec = inputs.json_states(folder / "states.json", 200_000, rich=rich)
        ours, base, check = measure(repair(spec), baseline("load_json", spec), verify(spec))
        yield row(f"repair 200,000 states, JSON, {what}", ours, "`json.load`", base, 4)
        yield row("verify that menu", check, "its repair", ours, 1)


def from_csv(folder):
    spec, tenth = (inputs.csv_states(folder / f"t{n}.json", n) for n in (10**6, 10**5))
    reader = baseline("read_csv", spec.with_suffix(".csv"))
    ours, base, check, small = measure(repair(spec), reader, verify(spec), repair(tenth))
    yield row("repair 1,000,000 states, CSV", ours, "`csv.reader`", base, 2, 1000)
    yield row("verify that menu", check, "its repair", ours, 1)
    yield row("that repair", ours, "100,000 states", small, 12, round(12 * small.megabytes))


def backtest(folder):
    log = inputs.named_bids(folder / "bids.csv", 10**6)
    ours, base = measure([BBMENU, "backtest", log], baseline("read_bids", log))
    yield row("backtest 1,000,000 named bids", ours, "`csv.reader` and `Decimal`", base, 3, 1000)


def many_agents(folder):
    specs = [inputs.one_state(folder / f"a{n}.json", n) for n in (10**5, 10**4)]

    def settle(spec):
        state = "--state", "1", "--label", "2"
        return [BBMENU, "settle", spec.with_suffix(".menu"), *state, "-o", folder / "receipt.json"]

    for job in (repair, verify, settle):
        large, small = measure(*map(job, specs))
        yield row(f"{job.__name__} 100,000 agents", large, "10,000 agents", small, 12, 500)


def least_cap(folder):
    spec = inputs.uneven(folder / "uneven.json", 10_000)
    ours, base = measure(repair(spec, "--objective", "cap"), baseline("linprog_per_state", spec))
    yield row("`--objective cap`, 10,000 states", ours, "`linprog` per state", base, 1 / 5)


def audit(folder):
    for bidders, values, faster, megabytes in ((4, 12, 20, None), (5, 10, 50, 500)):
        spec = inputs.vickrey(folder / "vickrey.json", bidders, values)
        ours, base = measure(
            [BBMENU, "audit", spec], baseline("mechaudit_vickrey", bidders, values)
        )
        job = f"audit {bidders} bidders by {values} values"
        yield row(job, ours, "mechaudit 0.1.0", base, 1 / faster, megabytes)


def start_up(_):
    frontier = [BBMENU, "frontier", "--n", "3", "--eps", "0.1"]
    ours, base = measure(frontier, baseline("import_cli_libraries"))
    yield row("`frontier --n 3 --eps 0.1`", ours, "importing typer and rich", base, 2.5)


def main(names):
    every = (from_json, from_csv, backtest, many_agents, least_cap, audit, start_up)
    groups = {group.__name__: group for group in every}
    if not set(names) <= set(groups):
        sys.exit(f"The groups are: {', '.join(groups)}")
    print("| job | bbmenu | baseline | ratio | target | met |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        met = [row for name in names or groups for row in groups[name](Path(folder))]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
