"""Rules and settlements as CSV, Markdown and LaTeX, in which users' text stays text."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

from bbmenu.menus.receipt import Receipt
from bbmenu.model.errors import InputError
from bbmenu.model.numerals import fixed, shown
from bbmenu.report.rules import cells, legend
from bbmenu.report.screen import visible
from bbmenu.report.view import StateView
from bbmenu.report.words import figure

_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"{{{char}}}" for char in "[]*"}  # these have a meaning straight after \\
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


# Where a cell could start: at the start of the text, or after a semicolon, at which a spreadsheet
# in a comma-decimal locale splits the line. The full-width signs start a formula too.
_FORMULA_START = re.compile(r"(^|;)(?=[\s\"]*[-=+@\uff0d\uff1d\uff0b\uff20])")


def _csv_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking the text for a formula."""
    return _FORMULA_START.sub(r"\1'", visible(text))


def toml_bytes(data: dict[str, Any]) -> bytes:
    import tomli_w

    try:
        return tomli_w.dumps(data).encode()
    except UnicodeEncodeError:
        raise InputError(
            "", "a name is not valid Unicode, so TOML cannot hold it. Use JSON."
        ) from None


def rules_csv(out: TextIO, views: Iterable[StateView], decimals: int | None) -> None:
    """A row per state, label and agent. With `decimals`, the exact payment stands beside it."""
    writer = csv.writer(out, lineterminator="\n")
    extra = [] if decimals is None else ["rounded"]
    writer.writerow(["state", "label", "agent", "payment", "original", "adverse", *extra])
    for view in views:
        for at, label in enumerate(view.labels):
            for row in view.rows:
                names, amount = map(_csv_text, (view.name, label, row.name)), row.amounts[at]
                adverse = "yes" if row.adverse == at else "no"
                rounded = [] if decimals is None else [fixed(amount, decimals)]
                writer.writerow([*names, shown(amount), shown(row.original), adverse, *rounded])


def ledger_csv(out: TextIO, receipt: Receipt) -> None:
    """A row per agent, each with the label, how it was decided, and the menu's digest."""
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(["agent", "payment", "original", "label", "decided_by", "menu_sha256"])
    same = _csv_text(receipt.label), receipt.decided_by, receipt.menu_sha256
    rows = zip(receipt.agents, receipt.amounts.tolist(), receipt.original.tolist(), strict=True)
    for name, *amounts in rows:
        writer.writerow([_csv_text(name), *(figure(a, receipt.places) for a in amounts), *same])


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~:@#!]", r"\\\g<0>", visible(text))


def markdown(views: Iterable[StateView], decimals: int | None) -> Iterator[str]:
    """A table per state, line by line."""
    for view in views:
        header, *rows = ([_markdown_text(cell) for cell in row] for row in cells(view, decimals))
        yield from (f"State: {_markdown_text(view.name)}", "")
        for row in (header, ["---", *["---:"] * (len(header) - 1)], *rows):
            yield f"| {' | '.join(row)} |"
        yield ""
    yield _markdown_text(legend(view, decimals))


def _latex_text(text: str) -> str:
    return visible(text).translate(_LATEX)


def _latex_number(cell: str) -> str:
    body = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", cell)
    return "$" + body.replace("~", r"{\approx}").replace("*", "^{*}") + "$"


def latex(views: Iterable[StateView], decimals: int | None) -> Iterator[str]:
    """A tabular per state, line by line. It needs no package."""
    for view in views:
        header, *rows = cells(view, decimals)
        lines = [[_latex_text(name), *map(_latex_number, amounts)] for name, *amounts in rows]
        *body, total = (" & ".join(line) + r" \\" for line in lines)
        yield rf"\begin{{tabular}}{{l|{'r' * len(view.labels)}|rr}}"
        yield rf"\multicolumn{{{len(header)}}}{{l}}{{State: {_latex_text(view.name)}}} \\"
        yield " & ".join(map(_latex_text, header)) + r" \\"
        yield from (r"\hline", *body, r"\hline", total, r"\end{tabular}", "")
    yield _latex_text(legend(view, decimals))
