"""Writing a layout down as options, so that it is guessed once and later sheets are held to it."""

from bbmenu.readers.bids.layout import Layout
from bbmenu.readers.bids.options import SheetKeywords
from bbmenu.readers.bids.sought import BidShape
from bbmenu.readers.sheets.chat import Chat
from bbmenu.readers.sheets.sheet import Sheet, Turned


def held_to(layout: Layout, shape: BidShape | None, decimal: str | None) -> SheetKeywords:
    """The keywords that say how this sheet was read. A `shape` of None stands for bundles.

    Whatever the members and the items will show in a later sheet needs no keyword.
    """
    sheet = layout.sheet
    keywords: SheetKeywords = {}
    if sheet.page is not None:
        keywords["sheet"] = sheet.page
    if not isinstance(sheet, Turned | Chat):
        keywords["name_column"] = "+".join(_called(sheet, at) for at in layout.names)
        if shape is not BidShape.NAMED and not _may_grow(layout, shape):
            bids = [_called(sheet, at) for at in layout.bids]
            keywords["bid_column"] = bids if len(bids) > 1 else bids[0]
    if decimal is not None:
        keywords["decimal"] = decimal
    return keywords


def _called(sheet: Sheet, column: int) -> str:
    """A column's header, or its number if that header would not find it again."""
    header = sheet.header[column]
    is_clear = header and not sheet.headerless and sheet.header.count(header) == 1
    return str(header) if is_clear else str(column + 1)


def _may_grow(layout: Layout, shape: BidShape | None) -> bool:
    """Whether a later bid may be for more units than any in this sheet."""
    sheet = layout.sheet
    after = layout.bids[-1] + 1
    has_room = sheet.headerless or (after < len(sheet.header) and not any(sheet.text([after])))
    return shape is BidShape.UNITS and has_room
