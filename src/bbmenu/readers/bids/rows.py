"""The rows of a sheet of bids: whose each is, what it holds, and why any is left out."""

from collections import defaultdict
from collections.abc import Sequence, Sized
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from bbmenu.base.errors import InputError, listed, option, quoted
from bbmenu.base.exact import Exact, concatenate
from bbmenu.readers.bids.late import late_rows
from bbmenu.readers.bids.layout import Layout
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.roster import Roster
from bbmenu.readers.bids.summaries import in_the_footer, statistics
from bbmenu.readers.bids.table import names_in
from bbmenu.readers.sheets import markers
from bbmenu.readers.sheets.amounts import Amounts, checked_mark, read_amounts
from bbmenu.readers.sheets.answers import Answers
from bbmenu.readers.sheets.markers import name_key
from bbmenu.readers.sheets.sheet import Blanked
from bbmenu.readers.text.decoding import warn

_NO_BID = "it holds no bid"

Cells = list[Fraction | None]
NamedRow = tuple[int, str, Cells]  # The row's position, its bidder and its amounts.


class Rows:
    """A sheet's rows as names and amounts, with None where a cell says that there is no bid."""

    def __init__(self, layout: Layout, options: SheetOptions, roster: Roster, file: str) -> None:
        sheet = layout.sheet
        if set(layout.names) & set(layout.bids):
            raise InputError("", "the names and the bids are in one column. Give each its own.")
        self._sheet = sheet
        self._file = file
        self._bids = layout.bids
        self._name_column = layout.names[0]
        self._roster = roster
        self._names = names_in(sheet, layout.names)
        self._header = " ".join(sheet.header[at] for at in layout.names)
        self._amounts = self._read(checked_mark(options.decimal), options.currency)
        self._late = late_rows(sheet, self._names, options.deadline, file)
        self._left_out: defaultdict[str, list[int]] = defaultdict(list)
        self._uncounted: set[int] = set()

    def _read(self, decimal: str | None, currency: str) -> list[Amounts]:
        """A total may show the decimal mark, but how it is written is no reason to refuse."""
        try:
            return read_amounts(self._sheet, self._bids, decimal, self._file, currency)
        except InputError:
            if not self._totals:
                raise
        bids_alone = Blanked(self._sheet, self._totals)
        return read_amounts(bids_alone, self._bids, decimal, self._file, currency)

    @cached_property
    def _totals(self) -> set[int]:
        """The rows labelled as totals. Without a name, the label may stand left of the amounts."""
        labels = list(self._names)
        if "" in labels:
            for at in range(min(self._bids)):
                cells = zip(labels, self._sheet.text([at]), strict=True)
                labels = [label or cell for label, cell in cells]
        return {
            row
            for row, label in enumerate(labels)
            if markers.is_summary(name_key(label)) and not self._roster.has(label)
        }

    @cached_property
    def _statistics(self) -> dict[int, str]:
        """The rows that are no member's, and hold the figure that their names speak of."""
        names = {
            row: name for row, name in enumerate(self._names) if name and row not in self._totals
        }
        found = statistics(names, self._values)
        return {row: kind for row, kind in found.items() if not self._roster.has(names[row])}

    @cached_property
    def _footer(self) -> set[int]:
        rows = enumerate(zip(*self._values, strict=True))
        filled = {row for row, cells in rows if any(cell is not None for cell in cells)}
        return in_the_footer(self._statistics, filled - self._totals, self._totals)

    @property
    def decimal(self) -> str | None:
        """The decimal mark that the amounts were read under, if any is known."""
        return self._amounts[0].decimal

    @cached_property
    def _texts(self) -> list[list[str]]:
        return [self._sheet.text([at]) for at in self._bids]

    @cached_property
    def _values(self) -> list[Cells]:
        values = []
        for column in self._amounts:
            cells = zip(column.values.tolist(), column.unread, strict=True)
            values.append([None if unread else value for value, unread in cells])
        return values

    def if_tidy(self) -> tuple[list[str], Exact] | None:
        """Every row's name and amounts, if no row needs a second look.

        That is so if each row is one agent's only one, spelt as in the spec, and all numbers.
        """
        distinct = set(self._names)
        is_one_each = len(distinct) == len(self._names) and distinct <= self._roster.exact
        if not is_one_each or self._late or any(column.unread.any() for column in self._amounts):
            return None
        columns = [column.values[:, None] for column in self._amounts]
        return list(map(str, self._names)), concatenate(columns, axis=1)

    def place(self, row: int, column: int | None = None) -> str:
        """Name a row's name, or else one of its amounts, which are counted from 0."""
        if column is None:
            return self._sheet.place(row, self._name_column)
        at = self._bids[column]
        whose = f"{quoted(self._sheet.header[at])} of {quoted(self._names[row])}"
        return f"{self._sheet.place(row, at)}, {whose}"

    def leave_out(self, row: int, why: str) -> None:
        self._left_out[why].append(self._sheet.lines[row])
        self._uncounted.add(row)

    def counted_amounts(self, row: int) -> list[Fraction]:
        """A row's amounts, or none if it has been left out. Ask last, as for `notes`."""
        cells = [] if row in self._uncounted else [own[row] for own in self._values]
        return [cell for cell in cells if cell is not None]

    def chosen(
        self, name: str, own: dict[int, list[Fraction] | None], answers: Answers
    ) -> tuple[int, list[Fraction] | None]:
        """Among one member's rows and their bids, the one that counts. The rest are left out."""
        counts = answers.counted(name, own)
        for row in own.keys() - {counts}:
            self.leave_out(row, f"another answer of {quoted(name)} counts")
        return counts, own[counts]

    def notes(self) -> list[str]:
        """What has been left out so far. Ask last, since `named` and `chosen` add to it."""
        return [
            f"Left out line {listed([str(line) for line in sorted(set(lines))])}: {why}."
            for why, lines in self._left_out.items()
        ]

    def _why_no_bidder(self, row: int, cells: Cells) -> str | None:
        """Say why a row is nobody's bid, or return None if it is somebody's.

        A row that may be either gets a warning, and amounts without any name are an error.
        """
        name = self._names[row]
        has_amounts = any(cell is not None for cell in cells)
        if self._roster.has(name):
            return None
        if row in self._totals:
            self._warn_if_no_total(row)
            return "it is a total"
        if markers.is_example(name):
            return "it is an example"
        if row in self._statistics and markers.summed(name_key(name)) is None:
            return self._why_a_statistic(row)
        if name and markers.is_missing(name):
            if has_amounts:
                said = f"{quoted(name)} is no name, so this bid was left out."
                warn(f"{self._file}: {self.place(row)}: {said} Add one if it counts.")
            return "the name is missing"
        if not has_amounts and name == self._header:
            return "it repeats the header"
        if not has_amounts and all(markers.is_no_bid(texts[row]) for texts in self._texts):
            return _NO_BID
        if name and markers.summed(name_key(name)) is None:
            return None
        is_last = not any(any(own[row + 1 :]) for own in self._values)
        if is_last and row > 1 and cells == [sum(filter(None, own[:row])) for own in self._values]:
            return "it is a total"
        if name:
            said = f"{quoted(name)} counts as a bidder. If it is a total, delete it."
            warn(f"{self.place(row)}: {said}")
            return None
        raise InputError(self.place(row), "this bid has no name. Add one, or delete the row.")

    def _warn_if_no_total(self, row: int) -> None:
        """A member may be called Sum. A total adds up the rows above, or stands at the foot."""
        column = self._values[0]
        if self._roster.agents is not None or column[row] is None:
            return
        below = range(row + 1, len(column))
        if all(at in self._totals or column[at] is None for at in below):
            return
        above = [column[at] for at in reversed(range(row)) if at not in self._totals]
        if column[row] not in set(accumulate(filter(None, above))):
            said = (
                f"{quoted(self._names[row])} was left out, though it is no sum of the rows above."
            )
            fix = f"If it is a member, name all with {option('agents')}."
            warn(f"{self._file}: {self.place(row)}: {said} {fix}")

    def _why_a_statistic(self, row: int) -> str | None:
        """A lone Max may be a member who ties for the highest bid, so he is never left out."""
        name = quoted(self._names[row])
        figure = f"the {self._statistics[row]} of the other rows"
        is_in_the_footer = row in self._footer
        if self._roster.agents is not None and not is_in_the_footer:
            problem = f"{name} holds {figure}, and is no member's name."
            raise InputError(self.place(row), f"{problem} Delete the row, or correct the name.")
        if self._roster.agents is None:
            said = f"{name} counts as a bidder, though it holds {figure}. If it is none, delete it."
            if is_in_the_footer:
                said = f"{name} holds {figure}, and was left out. If it is a bid, move it up."
            warn(f"{self._file}: {self._sheet.row_place(row)}: {said}")
        return f"it is {figure}" if is_in_the_footer else None

    def require_bids(self, bids: Sized) -> None:
        """Refuse a sheet in which no bid counts, with the first reasons."""
        if not len(bids):
            raise InputError(
                "", " ".join(["it holds no bids.", *self.notes()[:3], "Check the file."])
            )

    def by_auction(self, auction_of_row: Sequence[int]) -> list[list[NamedRow]]:
        """The rows of `named`, in a list for each auction."""
        groups: defaultdict[int, list[NamedRow]] = defaultdict(list)
        for named in self.named():
            groups[auction_of_row[named[0]]].append(named)
        return list(groups.values())

    def named(self) -> list[NamedRow]:
        """Each row that is somebody's answer. The others are noted as left out."""
        found = []
        for row, name in enumerate(self._names):
            cells = [own[row] for own in self._values]
            why = self._why_no_bidder(row, cells)
            # While the members are not known, a name with no bid still makes her one of them.
            joins_without_a_bid = why == _NO_BID and name and self._roster.agents is None
            if why and not joins_without_a_bid:
                self.leave_out(row, why)
                continue
            if row in self._late:
                self.leave_out(row, f"the bid of {quoted(name)} {self._late[row]}")
                continue
            for at, texts in enumerate(self._texts):
                if cells[at] is None and not markers.is_no_bid(texts[row]):
                    fix = "Write one like 6 or 2.50, or leave the cell empty."
                    problem = f"{quoted(texts[row])} is not a number."
                    raise InputError(self.place(row, at), f"{problem} {fix}")
            found.append((row, self._roster.spelling(name, self.place(row)), cells))
        return found
