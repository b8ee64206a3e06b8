"""The one place where CSV is read: finding the header, the separator and the decimal mark."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from bbmenu.codec.scan import scan
from bbmenu.inputs.text.lists import decimal_mark
from bbmenu.inputs.text.numbers import decimal_marks
from bbmenu.model import limits
from bbmenu.model.errors import InputError, quoted
from bbmenu.model.exact import Exact

_SEPARATORS = ",;\t|"
_TITLE_LINES = 30
_LINE = re.compile(r"[^\n]*\n?")
_NEWLINE, _QUOTE = b'\n"'
_SAMPLE_ROWS = 200


def column_key(name: str) -> str:
    """A header without its letter case, spacing or punctuation between words."""
    return re.sub(r"[\s._-]+", "", name.casefold())


def _records(text: str, separator: str, first_line: int) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = first_line + reader.line_num
    except csv.Error as error:
        problem = f"this is not valid CSV ({error}). Check the quotes."
        if "limit" in str(error):
            problem = (
                f"a cell is past the limit of {csv.field_size_limit():,} characters, and a number "
                f"may have {limits.DIGITS:,} digits. Look for a quote that is not closed."
            )
        raise InputError(f"line {line}", problem) from None


def _find_header(text: str, known: Callable[[str], bool]) -> tuple[list[str], str, int, int]:
    """The early line that names the most known columns: its cells, separator, number and end."""
    separators = _SEPARATORS
    best: tuple[tuple[int, int], tuple[list[str], str, int, int]] | None = None
    for number, match in enumerate(itertools.islice(_LINE.finditer(text), _TITLE_LINES), 1):
        if declared := re.fullmatch(r'"?sep=([^\n"])"?[,;\t]*\n?', match[0], re.IGNORECASE):
            separators = declared[1]
            continue
        for separator in separators:
            try:
                cells = next(csv.reader([match[0]], delimiter=separator, skipinitialspace=True), [])
            except (csv.Error, ValueError):
                continue
            cells = [cell.strip() for cell in cells]
            named = {cell for cell in cells if cell}
            score = sum(map(known, named)), min(len(named), 2)
            if named and (best is None or score > best[0]):
                best = score, (cells, separator, number, match.end())
    if best is None:
        raise InputError("", "it has no header row. Name the columns in the first line.")
    return best[1]


class Sheet:
    """A table with a header. `overfull` lists the rows that have cells beyond the last column.

    A regular body is never split into Python strings: its separators are found by NumPy, and a
    column is cut out of the bytes when asked for. Any other goes through `csv`.
    """

    def __init__(self, text: str, known: Callable[[str], bool], most_rows: int) -> None:
        self.header, self.separator, self.header_line, end = _find_header(text, known)
        self.overfull: list[int] = []
        self._cells: list[list[str]] | None = None
        body = text[end:].rstrip("\n")
        limits.require_at_most(
            body.count("\n") - body.count("\n\n") + 1, most_rows, "", "rows", "Split it."
        )
        limits.require_at_most(
            body.count(self.separator), 4 * limits.TABLE_CELLS, "", "cells", "Split it."
        )
        if not self._index(body):
            self._split(body)

    def _index(self, body: str) -> bool:
        if not body or not self.separator.isascii():
            return False
        codes = np.frombuffer((body + "\n").encode(), dtype=np.uint8).copy()
        ends = np.flatnonzero((codes == _NEWLINE) | (codes == ord(self.separator)))
        quotes = np.flatnonzero(codes == _QUOTE)
        if len(quotes):
            ends = ends[np.searchsorted(quotes, ends) % 2 == 0]
        width, rows = len(self.header), body.count("\n") + 1
        if len(ends) != rows * width or (codes[ends[width - 1 :: width]] != _NEWLINE).any():
            return False
        codes[ends] = _NEWLINE
        if len(quotes):  # each pair must enclose a whole cell
            if (codes[np.append(quotes[::2] - 1, quotes[1::2] + 1)] != _NEWLINE).any():
                return False
            codes, ends = codes[codes != _QUOTE], ends - np.searchsorted(quotes, ends)
        self._bytes, self._ends = codes, ends
        self.lines: Sequence[int] = range(self.header_line + 1, self.header_line + 1 + rows)
        row_starts = np.append(0, ends[width - 1 : -1 : width] + 1)
        return bool((codes[row_starts] > ord(" ")).all())  # else a row may be blank

    def _split(self, body: str) -> None:
        self._cells, lines, width = [], list[int](), len(self.header)
        for line, cells in _records(body, self.separator, self.header_line + 1):
            if any(cells):
                if any(cells[width:]):
                    self.overfull.append(len(lines))
                self._cells.append(cells + [""] * (width - len(cells)))
                lines.append(line)
        self.lines = lines

    def _cut(self, columns: Sequence[int]) -> bytes:
        """These columns' cells, in file order, with a line feed between cells."""
        kept = self._bytes
        if len(columns) < len(self.header):
            chosen = np.tile(np.isin(np.arange(len(self.header)), columns), len(self.lines))
            kept = kept[np.repeat(chosen, np.diff(self._ends, prepend=-1))]
        return kept[:-1].tobytes()

    def text(self, columns: Sequence[int]) -> list[str]:
        """These columns' cells, row by row."""
        if self._cells is not None:
            return [row[column] for row in self._cells for column in columns]
        cells = list(map(str.strip, self._cut(columns).decode().split("\n")))
        if list(columns) == sorted(columns):
            return cells
        order = np.argsort(np.argsort(columns)).tolist()
        return [cells[start + at] for start in range(0, len(cells), len(order)) for at in order]

    def early_mark(self, columns: Sequence[int]) -> str | None:
        """The decimal mark, if these columns show it in their first rows."""
        if self._cells is not None:
            return None
        width = len(self.header)
        end = self._ends[min(len(self.lines), _SAMPLE_ROWS) * width - 1]
        cells = self._bytes[:end].tobytes().decode().split("\n")
        return decimal_mark(cell.strip() for column in columns for cell in cells[column::width])

    def plain_numbers(self, columns: Sequence[int], decimal: str | None) -> Exact | None:
        """Rows by columns, if every cell is an integer, or a plain number with the known mark."""
        if self._cells is not None:
            return None
        cells = self._cut(columns)
        if decimal == "," and b"." not in cells:
            cells = cells.replace(b",", b".")
        elif b"," in cells or (b"." in cells and decimal != "."):
            return None
        vector = scan(cells.replace(b"\n", b","), len(self.lines) * len(columns))
        if vector is None:
            return None
        return vector.reshape(-1, len(columns))[:, np.argsort(np.argsort(columns))]

    def decimal(self, cells: Sequence[str], fix: str) -> str | None:
        """The decimal mark of these cells. Beside semicolons, a lone 1.234 may be a thousand."""
        distinct = dict.fromkeys(cells)
        mark = decimal_mark(distinct)
        if mark is None and self.separator == ";":
            for cell in distinct:
                if "." in cell and len(cell) < 200 and decimal_marks(cell) == ".,":
                    problem = "could be read two ways, since the file uses semicolons."
                    raise InputError("", f"{quoted(cell)} {problem} {fix}")
        return mark
