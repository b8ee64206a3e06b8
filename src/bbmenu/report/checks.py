"""Checks as a table."""

from collections.abc import Sequence

from bbmenu.check.findings import Check
from bbmenu.report.table import Cell, DataTable
from bbmenu.report.verdict import described


def checks_table(checks: Sequence[Check]) -> DataTable:
    rows: list[list[Cell]] = [
        [check.name, check.holds, str(check.note), described(check.witness or {})]
        for check in checks
    ]
    return DataTable(["check", "holds", "claim", "witness"], rows)
