"""A table with a header, from a CSV file or a workbook."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import TypeAlias

from bbmenu.base.exact import Exact
from bbmenu.readers.sheets.header import Header, filled_width

IsData: TypeAlias = Callable[[Header], bool]

SAMPLE_ROWS = 200

Address: TypeAlias = tuple[int, int]  # A cell's line, from 1, and its column, from 0.


class BrokenCell(str):
    """A workbook's cell that has no value. Its text says why, as in "the error #DIV/0!"."""


@dataclass(frozen=True)
class Formatting:
    """What a workbook shows beside its cells' values. Only cells that hold something count.

    Attributes:
        hidden_lines: The rows that are hidden or filtered out.
        hidden_columns: The columns that are hidden.
        struck: The cells that are struck out.
        currencies: The sign or code, such as "$" or "JPY", that a number's format shows.
        scaled: The numbers that are displayed as a percentage, or in thousands or millions.
    """

    hidden_lines: Set[int] = frozenset()
    hidden_columns: Set[int] = frozenset()
    struck: Set[Address] = frozenset()
    currencies: Mapping[Address, str] = field(default_factory=dict)
    scaled: Set[Address] = frozenset()


class Sheet:
    """Rows of text. `overfull` lists those that have cells beyond the last column.

    Where the first row is data, the sheet is `headerless` and its columns are called "column 1"
    and so on. `separator` is empty for a workbook, and `notes` say what was passed over.
    `page` is its name in a workbook that has several.
    `title` has the rows above the header.
    `ragged` lists the rows that run past the last column with empty cells, where others do not.
    """

    def __init__(self, header: Header, headerless: bool = False) -> None:
        self.header = header.cells
        self.header_line = header.line
        self.separator = header.separator
        self.headerless = headerless
        self.lines: Sequence[int] = []
        self.title = header.title
        self.overfull: list[int] = []
        self.ragged: list[int] = []
        self.notes: list[str] = []
        self.page: str | None = None
        self.formatting = Formatting()
        self._rows: list[list[str]] = []
        if headerless:
            self._number_columns(len(header.cells))

    def _number_columns(self, width: int) -> None:
        self.header = [f"column {at}" for at in range(1, width + 1)]

    def fill(self, rows: list[list[str]], lines: Sequence[int]) -> None:
        """Take these rows, none of which is empty, as the body."""
        if self.headerless:
            self._number_columns(max(map(filled_width, rows), default=0))
        width = len(self.header)
        self._rows = rows
        self.lines = lines
        self.overfull = [at for at, row in enumerate(rows) if len(row) > width and any(row[width:])]
        if self.separator and any(len(row) <= width for row in rows):
            self.ragged = [at for at, row in enumerate(rows) if len(row) > width]

    def address(self, row: int, column: int) -> Address:
        """Where a cell stands in the file."""
        return self.lines[row], column

    def place(self, row: int, column: int) -> str:
        """Name a cell for a message, as a spreadsheet would and as an editor would."""
        return _place(*self.address(row, column))

    def row_place(self, row: int) -> str:
        """Name a whole row for a message."""
        return f"line {self.lines[row]}"

    def header_place(self, column: int) -> str:
        """Name a column's header in the same way."""
        return _place(self.header_line, column)

    def first_extra_cell(self) -> tuple[str, str]:
        """The place and the text of the first cell beyond the last column."""
        row = self.overfull[0]
        cells = self._rows[row]
        column = next(at for at in range(len(self.header), len(cells)) if cells[at])
        return self.place(row, column), cells[column]

    def text(self, columns: Sequence[int]) -> list[str]:
        """Return these columns' cells, row by row."""
        return [row[at] if at < len(row) else "" for row in self._rows for at in columns]

    def each_cell(self, column: int) -> Iterable[str]:
        """Go through a column's cells once. A large sheet then need not hold them all as text."""
        return self.text([column])

    def sample(self, column: int) -> list[str]:
        """Return the first cells of a column."""
        return [row[column] if column < len(row) else "" for row in self._rows[:SAMPLE_ROWS]]

    def joined(self, column: int) -> bytes | None:
        """Join a column's cells with a line feed between them, if that loses nothing."""
        joined = "\n".join(self.text([column])).encode() if self.separator else b""
        return joined if joined and joined.count(b"\n") == len(self.lines) - 1 else None

    def plain_numbers(self, columns: Sequence[int], decimal: str | None) -> Exact | None:
        """Return rows by columns, if there is a quick way and every cell is a plain number."""
        return None


class Turned(Sheet):
    """A sheet that has a column per bidder, with a row for each. Its cells keep their places."""

    def __init__(
        self, original: Sheet, names: Sequence[str], bidders: Sequence[int], labels: Sequence[str]
    ) -> None:
        """`names` are by column of the original, and `labels` name its rows of bids."""
        line = original.header_line
        super().__init__(Header(["name", *labels], line, line, 0))
        self._original = original
        self._bidders = bidders
        self._skipped = len(original.lines) - len(labels)
        rows = [[names[at], *original.text([at])[self._skipped :]] for at in bidders]
        self.fill(rows, [original.lines[self._skipped]] * len(rows))
        self.separator = original.separator
        self.formatting = original.formatting
        self.page = original.page

    def address(self, row: int, column: int) -> Address:
        if column == 0:
            return self.header_line, self._bidders[row]
        return self._original.address(self._skipped + column - 1, self._bidders[row])

    def row_place(self, row: int) -> str:
        return f"column {column_letters(self._bidders[row])}"

    def header_place(self, column: int) -> str:
        return self._original.place(self._skipped + column - 1, 0)


class Blanked(Sheet):
    """A sheet in which some rows are empty. Its cells keep their places."""

    def __init__(self, original: Sheet, blank: Set[int]) -> None:
        line = original.header_line
        super().__init__(Header(original.header, line, line, 0))
        self._original = original
        cells = zip(*(original.text([at]) for at in range(len(self.header))), strict=True)
        rows = [[] if row in blank else list(own) for row, own in enumerate(cells)]
        self.fill(rows, original.lines)
        self.separator = original.separator
        self.formatting = original.formatting

    def address(self, row: int, column: int) -> Address:
        return self._original.address(row, column)

    def header_place(self, column: int) -> str:
        return self._original.header_place(column)


def _place(line: int, column: int) -> str:
    return f"cell {column_letters(column)}{line} on line {line}"


def column_letters(column: int) -> str:
    """A for the first column, Z for the 26th, and then AA."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
