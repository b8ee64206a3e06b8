"""Finding the header of a table, below any title, and the separator of a CSV file."""

import csv
import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from bbmenu.base.errors import InputError
from bbmenu.readers.sheets.markers import is_no_bid
from bbmenu.readers.text.numbers import is_number

Known = Callable[[str], bool]

TITLE_LINES = 30
_SEPARATORS = "\t;|,"  # a comma comes last, because it also stands within numbers
_LINE = re.compile(r"[^\n]*\n?")
_DECLARED = re.compile(r'"?sep=([^\n"])"?[,;\t]*\n?', re.IGNORECASE)
_KINDS_OF_ANSWER = ("", "Response", "Open-Ended Response")
_LINES_OF_A_HEADER = 20
_ROWS_COMPARED = 9


@dataclass(frozen=True)
class Header:
    """The first row of a table. `known` counts the columns that the reader looks for.

    `title` has the rows above it that are not empty, and a survey's other headers.
    """

    cells: list[str]
    line: int
    last_line: int
    known: int
    separator: str = ""
    title: Sequence["Header"] = ()


def filled_width(cells: Sequence[str]) -> int:
    """Count the cells up to the last one that is not empty."""
    return next((at for at in range(len(cells), 0, -1) if cells[at - 1]), 0)


def _has_number(row: Header) -> bool:
    return any(map(is_number, row.cells[:50]))


def _likelihood(header: Header, widths_below: Sequence[int]) -> tuple[int, bool, bool, int]:
    """Score a row as the header. Known names count most.

    The parts are compared in order: the known names, if the row has several cells; whether it is
    as wide as the table below, which a title is not; whether it has several cells; the known names.
    """
    several = len(set(header.cells) - {""}) > 1 or sum(map(is_number, header.cells[:3])) > 1
    below = sorted(widths_below[:_ROWS_COMPARED] or [2])
    width = below[len(below) // 2]
    starts_data = not header.known and _has_number(header)
    fits = several and width > 1 and (filled_width(header.cells) >= width or starts_data)
    # A title may have a note far to its right, and is then wide but mostly empty.
    fits = fits and 2 * sum(map(bool, header.cells)) >= filled_width(header.cells)
    known_in_a_table = header.known if several else 0
    return known_in_a_table, fits, several, header.known


def _is_a_figure_above_a_header(row: Header, below: Sequence[Header]) -> bool:
    """Whether a row like `Rent,4650` has a wider row of words below it, with numbers under that."""
    if row.known or not _has_number(row):
        return False
    for header, first in itertools.pairwise(below):
        words = [cell for cell in header.cells if not is_no_bid(cell)]
        is_wider = len(words) > sum(map(bool, row.cells))
        if is_wider and not _has_number(header) and _has_number(first):
            return True
        if is_wider:
            break  # The table has begun.
    return False


def _survey_header(rows: Sequence[Header]) -> Header | None:
    """The one header of a survey's export that has several.

    Qualtrics writes codes, the questions, and ids.
    SurveyMonkey writes the questions, and then each answer's kind or its part of a grid.
    """
    if len(rows) < 3 or len(rows[2].cells) < 2:
        return None
    if rows[0].cells[0] == "Respondent ID" and not rows[1].cells[0]:
        pairs = itertools.zip_longest(rows[0].cells, rows[1].cells, fillvalue="")
        cells = [question if part in _KINDS_OF_ANSWER else part for question, part in pairs]
        return replace(rows[0], cells=cells, last_line=rows[1].last_line)
    if not all(cell.startswith('{"ImportId"') for cell in filter(None, rows[2].cells)):
        return None
    return replace(rows[1], last_line=rows[2].last_line, title=[rows[0], rows[2]])


def _likeliest(readings: Sequence[Sequence[Header]]) -> Header | None:
    """Choose the best row of any reading of the first lines. Ties go to the earliest."""
    scored = []
    for rows in readings:
        if (survey := _survey_header(rows)) is not None:
            return survey
        widths = [filled_width(row.cells) for row in rows]
        for at, row in enumerate(rows[:TITLE_LINES]):
            continues = at > 0 and widths[at - 1] == widths[at] and row.known == 1
            if continues and _has_number(rows[at - 1]) and _has_number(row):
                row = replace(row, known=0)  # a bidder who is called "buyer" starts no table
            if at == len(rows) - 1 > 0 and _has_number(row):
                row = replace(row, known=0)  # Nor does a last row like `Total bid,147,141`.
            if _is_a_figure_above_a_header(row, rows[at + 1 : at + _ROWS_COMPARED]):
                continue
            row = replace(row, title=rows[:at])
            scored.append((_likelihood(row, widths[at + 1 :]), -row.line, row))
    if not scored:
        return None
    _, _, best = max(scored, key=lambda entry: entry[:2])
    return best


def _header(cells: list[str], lines: tuple[int, int], known: Known, separator: str) -> Header:
    cells = [cell if "\n" not in cell else " ".join(cell.split()) for cell in cells]
    return Header(cells, *lines, sum(map(known, set(cells) - {""})), separator)


def header_of_rows(rows: Sequence[list[str]], lines: Sequence[int], known: Known) -> Header | None:
    """Find the header among a workbook's rows, none of which is empty."""
    early = zip(rows[: TITLE_LINES + _ROWS_COMPARED], lines, strict=False)
    return _likeliest([[_header(row, (line, line), known, "") for row, line in early]])


def _record(lines: Sequence[str], separator: str) -> tuple[list[str], int]:
    """Return the cells that start on the first line, and how many lines they take."""
    for given, strict in ((lines, True), (lines[:1], False)):  # a title may leave a quote open
        try:
            reader = csv.reader(given, delimiter=separator, skipinitialspace=True, strict=strict)
            return [cell.strip() for cell in next(reader, [])], reader.line_num
        except (csv.Error, ValueError):
            continue
    return [], 1


def header_of_text(text: str, known: Known) -> tuple[Header, int, int]:
    """Find the header of a CSV file, and the positions in the text where it starts and ends."""
    matches = itertools.islice(_LINE.finditer(text), TITLE_LINES + _ROWS_COMPARED)
    lines = [match[0] for match in matches]
    separators = _SEPARATORS
    ends = [0, *itertools.accumulate(map(len, lines))]
    for at, line in enumerate(lines):
        declared = _DECLARED.fullmatch(line)
        if declared:
            separators = declared[1]
            lines[at] = "\n"
    readings = []
    present = [separator for separator in separators if separator in text[: ends[-1]]]
    for separator in present or [separators[-1]]:
        rows = []
        at = 0
        while at < len(lines):
            cells, taken = _record(lines[at : at + _LINES_OF_A_HEADER], separator)
            if any(cells):
                rows.append(_header(cells, (at + 1, at + taken), known, separator))
            at += taken
        readings.append(rows)
    header = _likeliest(readings)
    if header is None:
        raise InputError("", "it has no header row. Name the columns in the first line.")
    return header, ends[header.line - 1], ends[header.last_line]
