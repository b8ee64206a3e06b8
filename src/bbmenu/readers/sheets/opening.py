"""The one way in to a table, whatever it was saved as."""

import re

from bbmenu.base.errors import InputError, option
from bbmenu.readers.sheets.csv_sheet import CsvSheet
from bbmenu.readers.sheets.header import Known
from bbmenu.readers.sheets.sheet import IsData, Sheet
from bbmenu.readers.sheets.workbook import workbook_sheet
from bbmenu.readers.text.source import Source

_RULE = re.compile(r"^\|?(?: *:?-{2,}:? *\|)+[-: |]*$", re.MULTILINE)
_BOLD = re.compile(r"\*\*([^*|\n]+)\*\*")
_START_OF_A_FILE = 5000


def is_workbook(source: Source) -> bool:
    """The content decides, not the name: a zip file, or the container of older Excel."""
    return source.raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _without_markdown(text: str) -> str:
    """In a Markdown table, empty the line of dashes below the header, and drop bold type."""
    rule = _RULE.search(text, 0, _START_OF_A_FILE)
    if rule is None:
        return text
    return _BOLD.sub(r"\1", text[: rule.start()] + text[rule.end() :])


def open_sheet(
    source: Source,
    known: Known,
    most_rows: int,
    *,
    sheet: str | None = None,
    sheet_option: str | None = None,
    is_data: IsData | None = None,
) -> Sheet:
    """The table whose header has the most `known` names. `is_data` tells where it has none."""
    chooser = sheet_option or option("sheet")
    if is_workbook(source):
        return workbook_sheet(source, known, most_rows, sheet, chooser, is_data)
    if sheet is not None:
        raise InputError("", f"this is text, and only a workbook has sheets. Drop {chooser}.")
    return CsvSheet(_without_markdown(source.text()), known, most_rows, is_data)
