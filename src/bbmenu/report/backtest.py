"""The report of `backtest`."""

from bbmenu.compare.backtest import Backtest, Scheme
from bbmenu.model.errors import listed, quoted
from bbmenu.model.numerals import shown
from bbmenu.report.grid import print_grid
from bbmenu.report.screen import Screen
from bbmenu.report.words import counted, decimal


def _name(scheme: Scheme) -> str:
    return scheme.scheme + ("" if scheme.exposure is None else f" {shown(scheme.exposure)}")


def _account(result: Backtest) -> list[tuple[str, str]]:
    bidder = result.columns["bidder"]
    who = (
        "No bidder column: each row is a bidder."
        if bidder is None
        else f"Bidders are told apart by the column {quoted(bidder)}."
    )
    rows = f"{counted(result.bids, 'bid')} replayed. {who}"
    if result.superseded_bids:
        rows += f" {counted(result.superseded_bids, 'lower bid')} by the same bidder set aside."
    skipped = f"{counted(result.skipped, 'auction')} with fewer than two bidders"
    skipped += f"; {counted(result.unusable_rows, 'unusable row')}."
    for reason, lines in result.unusable_lines.items():
        skipped += f" On line {listed(map(str, lines), 5)}, {reason}."
    return [("Bids", rows), ("Skipped", skipped)]


def print_backtest(screen: Screen, result: Backtest) -> None:
    replayed = counted(result.auctions, "auction")
    if result.unusable_rows:
        replayed += f", without {counted(result.unusable_rows, 'unusable row')}"
    screen.verdict(f"Replayed {replayed}. Second prices total {shown(result.revenue)}.", True)
    screen.line()
    rows = [["scheme", "operator keeps", "cap", "above value", "assumes"]]
    kinds = list(dict.fromkeys(scheme.assumes for scheme in result.schemes))
    for scheme in result.schemes:
        often = f"{scheme.above_value:,}"
        note = f"({kinds.index(scheme.assumes) + 1})"
        rows.append([_name(scheme), decimal(scheme.kept), decimal(scheme.cap), often, note])
    print_grid(screen, rows)
    screen.line()
    screen.facts(
        [
            ("Cap", "The largest amount that anybody pays or receives in one auction."),
            (
                "Above",
                "The number of auctions in which some rule charges somebody above her value.",
            ),
            *((f"({at})", f"Assumes {kind}.") for at, kind in enumerate(kinds, 1)),
            *_account(result),
            (
                "Advice",
                "If the operator may keep a remainder, the schemes under (1) are more robust.",
            ),
        ]
    )
