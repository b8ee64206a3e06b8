"""What each job is compared with. Run as: baselines.py NAME ARGUMENTS."""

import sys


def load_json(path):
    import json

    with open(path) as file:
        json.load(file)


def read_csv(path):
    import csv

    with open(path, newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for row in rows:  # keeping the rows would make the baseline slower
            [int(cell) for cell in row]


def read_bids(path):
    import csv
    from decimal import Decimal

    with open(path, newline="") as file:
        rows = csv.reader(file)
        next(rows)
        for _, _, bid in rows:
            Decimal(bid.lstrip("$").replace(",", ""))


def linprog_per_state(path):
    """The least-cap program with its matrices built once; only the right-hand side changes."""
    import json

    import numpy as np
    from scipy.optimize import linprog

    with open(path) as file:
        spec = json.load(file)
    eps, reference = float(spec["ambiguity"]["exposure"]), spec["ambiguity"]["reference"]
    n = len(reference)
    weights = (1 - eps) * np.array(reference, dtype=float) + eps * np.eye(n)
    cell = np.eye(n * n + 1)[:-1].reshape(n, n, -1)
    cap = np.eye(n * n + 1)[-1]
    equal = np.vstack([(weights[:, :, None] * cell).sum(1), cell.sum(0)])
    dominance = [cell[i, j] - cell[i, i] for i in range(n) for j in range(n) if i != j]
    flat = cell.reshape(n * n, -1)
    below = np.vstack([dominance, flat - cap, -flat - cap])
    for state in spec["states"]:
        right = [*state["payments"], *[0] * n]
        assert linprog(cap, below, np.zeros(len(below)), equal, right, bounds=(None, None)).success


def _one_item(n, k, outcomes=(), **more):
    import mechaudit

    names = [str(i) for i in range(n)]
    return mechaudit.FiniteEnvironment(
        agents={name: list(range(k)) for name in names},
        outcomes=[*names, *outcomes],
        values=mechaudit.PrivateValues(lambda agent, own, winner: float(own * (agent == winner))),
        **more,
    )


def mechaudit_lottery(bidders, values):
    """The truthful and voluntary lottery of most welfare whose payments sum to 0."""
    import itertools

    import mechaudit

    n, k = int(bidders), int(values)
    prior = dict.fromkeys(itertools.product(range(k), repeat=n), 1 / k**n)
    problem = mechaudit.DesignProblem(
        environment=_one_item(n, k, ["unsold"], prior=prior),
        objective=mechaudit.ExpectedWelfare(),
        requirements=[mechaudit.DSIC(), mechaudit.ExPostIR(), mechaudit.StrongBudgetBalance()],
    )
    print(problem.solve().objective_value)


def mechaudit_vickrey(bidders, values):
    import mechaudit
    import numpy as np

    n, k = int(bidders), int(values)
    environment = _one_item(n, k)
    bids = np.indices((k,) * n).reshape(n, -1).T
    wins = np.eye(n)[bids.argmax(1)]
    mechanism = mechaudit.DirectMechanism(allocation=wins, payments=wins * np.sort(bids)[:, -2:-1])
    requirements = mechaudit.DSIC(), mechaudit.ExPostIR()
    report = mechaudit.audit_mechanism(
        environment=environment, mechanism=mechanism, requirements=requirements
    )
    assert report.passed


def import_cli_libraries():
    import rich.console
    import rich.table
    import typer

    return rich.console, rich.table, typer


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
