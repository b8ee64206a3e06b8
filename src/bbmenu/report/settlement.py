"""The report of `settle`."""

from collections.abc import Sequence

from bbmenu.check.findings import Caveat
from bbmenu.menus.receipt import Receipt
from bbmenu.model.errors import quoted
from bbmenu.model.numerals import shown
from bbmenu.report.grid import print_grid
from bbmenu.report.screen import Screen
from bbmenu.report.verdict import CAVEATS
from bbmenu.report.words import figure

_ROWS = 30


def _draw(receipt: Receipt) -> str:
    if receipt.evidence is None:
        return "None: the label was chosen by hand, so this settles nothing for real."
    beacon, event = receipt.evidence.beacon, receipt.evidence.event
    if beacon is not None and receipt.decided_by == "beacon":
        return f"drand round {beacon.number} verifies, and falls within this label's floor."
    first = (
        "" if beacon is None else f"drand round {beacon.number} verifies, and passes every floor. "
    )
    assert event is not None
    signed = "unsigned" if event.signature is None else "signature verified"
    return f"{first}Event {quoted(event.id)} ({signed}) has the outcome {quoted(event.outcome)}."


def print_settlement(
    screen: Screen, receipt: Receipt, caveats: Sequence[Caveat], saved: str | None
) -> None:
    """`saved` names the receipt file, if one was written."""
    total, agents, places = receipt.amounts.total(), receipt.agents, receipt.places
    opening = "Dry run" if receipt.dry_run else "Settled"
    sums = f"do not balance: they sum to {shown(total)}" if total else "sum to exactly 0"
    screen.verdict(f"{opening} under label {quoted(receipt.label)}. The amounts {sums}.", not total)
    screen.line()
    rows = [
        [name, figure(receipt.amounts.at(at), places), figure(receipt.original.at(at), places)]
        for at, name in enumerate(agents[:_ROWS])
    ]
    if len(agents) > _ROWS:
        rows.append([f"({len(agents) - _ROWS:,} more; the CSV has all)", "", ""])
    totals = ["total", figure(total, places), figure(receipt.original.total(), places)]
    print_grid(screen, [["agent", "pays", "original"], *rows, totals], total=True)
    screen.say("A negative amount is paid to the agent.", "dim")
    screen.line()
    facts = [("Draw", _draw(receipt)), ("Menu", receipt.menu_sha256)]
    told = (Caveat.DRY_RUN, Caveat.ROUNDED)
    facts += [("Caveat", CAVEATS[caveat]) for caveat in caveats if caveat not in told]
    screen.facts(facts + ([] if saved is None else [("Receipt", saved)]))
