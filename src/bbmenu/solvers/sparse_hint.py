"""HiGHS's guess at a sparse program's optimal basis, as a starting point for exact arithmetic.

These programs are so degenerate that the interior-point method with crossover is up to thirty
times quicker than HiGHS's simplex method.
"""

from concurrent.futures import ThreadPoolExecutor, wait

import highspy
import numpy as np

from bbmenu.base.exact import Array, Exact
from bbmenu.base.progress import advance
from bbmenu.solvers.sparse import SparseProgram

_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "ipm",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "ipm_iteration_limit": 200,
    "simplex_iteration_limit": 10_000,  # for the clean-up after crossover, which can stall
}
_WAITS_PER_SECOND = 5


def _scaled(values: Exact) -> Array:
    """Scale the values to size 1 before they become floats, so that none overflows."""
    size = abs(values).largest() or 1
    return (values / size).floats()


def _run(highs: highspy.Highs) -> None:
    """Solve in a thread, so that this one can report progress and take Ctrl-C.

    highspy's own handler of Ctrl-C would print to standard output.
    """
    highs.HandleUserInterrupt = True
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(highs.run)
            waits = 0
            while wait([running], timeout=1 / _WAITS_PER_SECOND).not_done:
                waits += 1
                advance("Seconds spent looking for a basis", waits // _WAITS_PER_SECOND, 0)
            running.result()
        finally:
            highs.cancelSolve()


def _float_model(program: SparseProgram) -> highspy.Highs:
    """Hand the program to HiGHS, which takes the matrix row by row."""
    highs = highspy.Highs()
    for name, value in _OPTIONS.items():
        highs.setOptionValue(name, value)
    width = len(program.costs)
    highs.addVars(width, np.zeros(width), np.full(width, highspy.kHighsInf))
    highs.changeColsCost(width, np.arange(width, dtype=np.int32), _scaled(program.costs))
    height = len(program.rights)
    lower = _scaled(program.rights)
    upper = np.where(program.equal, lower, highspy.kHighsInf)
    by_row = np.argsort(program.rows, kind="stable")
    starts = np.searchsorted(program.rows[by_row], np.arange(height)).astype(np.int32)
    columns = program.columns[by_row].astype(np.int32)
    entries = program.entries[by_row].floats()
    highs.addRows(height, lower, upper, len(entries), starts, columns, entries)
    return highs


def guess(program: SparseProgram) -> list[int] | None:
    """Return the rows that HiGHS holds tight, or None if it finds no basis or no feasible point.

    The bound on column k counts as the k-th row after the last. Costs and right-hand sides are
    scaled to size 1 here. The entries are the caller's to scale.
    """
    highs = _float_model(program)
    _run(highs)
    basis = highs.getBasis()
    if not basis.valid or highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    statuses = [*basis.row_status, *basis.col_status]
    basic = highspy.HighsBasisStatus.kBasic
    return [row for row, status in enumerate(statuses) if status != basic]
