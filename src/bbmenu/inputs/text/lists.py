"""Lists of numbers on the command line: `6,0,0`, or a file with one number a line."""

import os
from collections.abc import Iterable, Sequence
from fractions import Fraction

from bbmenu.inputs.text.numbers import decimal_marks, distribution, number, parse
from bbmenu.inputs.text.source import read
from bbmenu.model import limits
from bbmenu.model.errors import InputError, in_file, quoted
from bbmenu.model.numerals import NumberError

Numbers = str | os.PathLike[str] | Sequence[object]


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that the first telling number shows, for the numbers that fit either."""
    marks = (
        decimal_marks(cell) for cell in cells if ("," in cell or "." in cell) and len(cell) < 200
    )
    return next((mark for mark in marks if len(mark) == 1), None)


def _split(text: str) -> list[str]:
    return text.strip().strip("[]").split(";" if ";" in text else ",")


def _parsed(cells: list[tuple[str, str]], percent: bool) -> list[Fraction]:
    limits.require_at_most(len(cells), limits.AGENTS, "", "numbers", "Give one per agent.")
    mark, values = decimal_mark(cell for _, cell in cells), []
    for place, cell in cells:
        try:
            values.append(parse(cell.strip().strip('"'), decimal=mark, percent=percent))
        except NumberError as error:
            raise InputError(place, str(error)) from None
    return values


def number_list(raw: Numbers, place: str, *, percent: bool = False) -> list[Fraction]:
    """Numbers from a sequence, from text with commas (or semicolons), or from a file."""
    if not isinstance(raw, str | os.PathLike):
        return [
            number(item, f"{place}, entry {at}", percent=percent) for at, item in enumerate(raw, 1)
        ]
    name = os.fspath(raw)
    if name != "-" and not os.path.exists(name):
        if len(_split(name)) < 2:
            fix = "Give two or more numbers, as in 6,0,0, or a file with one a line."
            raise InputError(place, f"{quoted(name)} is neither a list nor a file. {fix}")
        return _parsed(
            [(f"{place}, entry {at}", c) for at, c in enumerate(_split(name), 1)], percent
        )
    source = read(name)
    with in_file(source.name):
        lines = [
            (f"line {at}", line.strip()) for at, line in enumerate(source.text().split("\n"), 1)
        ]
        cells = [(place, line) for place, line in lines if line and not line.startswith("#")]
        if len(cells) == 1 or (cells and cells[0][1].startswith("[")):
            items = _split(" ".join(line for _, line in cells))
            cells = [(f"entry {at}", item) for at, item in enumerate(items, 1)]
        return _parsed(cells, percent)


def odds_list(raw: Numbers, labels: int, place: str) -> list[Fraction]:
    """The same, as one probability per label."""
    return distribution(number_list(raw, place, percent=True), labels, place)
