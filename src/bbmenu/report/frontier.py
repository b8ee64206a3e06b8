"""The report of `frontier`."""

from collections.abc import Sequence

from bbmenu.model.numerals import shown
from bbmenu.optimize.frontier import Frontier, LeastExposure, Point, Sample
from bbmenu.report.grid import print_grid
from bbmenu.report.screen import Screen
from bbmenu.report.sketch import sketch
from bbmenu.report.words import decimal, figure, glossed


def _points(screen: Screen, title: str, points: Sequence[Point]) -> None:
    screen.line()
    print_grid(
        screen,
        [
            [title, "cap", "imbalance"],
            *(["", glossed(p.cap), glossed(p.imbalance)] for p in points),
        ],
    )


def _curve(screen: Screen, frontier: Frontier) -> None:
    assert frontier.reach is not None
    among = frontier.reach.among
    if frontier.min_cap is None:
        screen.verdict(f"No cap balances these payments, {among}: {frontier.binding}.", False)
    else:
        screen.verdict(
            f"The least cap that balances is {glossed(frontier.min_cap)}, {among}.", True
        )
        screen.say(f"What binds: {frontier.binding}.")
    assert frontier.exposure is not None
    screen.say(
        f"{frontier.agents:,} agents, exposure {shown(frontier.exposure)}, surplus "
        f"{shown(frontier.surplus)}. The cap limits every amount, and cannot be below "
        f"{shown(frontier.largest_payment)}. The imbalance is the largest sum of any rule. "
        "Below, each is the least among menus in which an agent's own label costs her most."
    )
    _points(screen, "best menus", frontier.points)
    if not frontier.complete:
        screen.say("The corners at lower caps need a linear program past the size limit.")
    if frontier.scaled_closed_form:
        _points(screen, "scaled closed form", frontier.scaled_closed_form)
    if len(frontier.points) > 1:
        screen.line()
        sketch(screen, frontier.points, frontier.scaled_closed_form)


def _least_exposure(screen: Screen, least: LeastExposure) -> None:
    cap, among = f"a cap of {shown(least.cap)}", least.reach.among
    if least.exposure is None:
        screen.verdict(f"No exposure makes {cap} enough, {among}: it falls short even at 1.", False)
    elif least.exact:
        screen.verdict(f"The least exposure for {cap} is {glossed(least.exposure)}, {among}.", True)
    else:
        assert least.too_small is not None
        screen.verdict(
            f"The least exposure for {cap} is {figure(least.exposure, 12)}, {among}.", True
        )
        screen.say(f"{shown(least.exposure)} is enough, and {shown(least.too_small)} is not.")


def _sweep(screen: Screen, samples: Sequence[Sample]) -> None:
    rows = [
        [shown(s.exposure), "none" if s.min_cap is None else decimal(s.min_cap), s.reach]
        for s in samples
    ]
    print_grid(screen, [["exposure", "least cap", "among"], *rows])


def print_frontier(screen: Screen, frontier: Frontier) -> None:
    """Each part that was asked for."""
    if frontier.least_exposure is not None:
        _least_exposure(screen, frontier.least_exposure)
    if frontier.exposure is not None:
        if frontier.least_exposure is not None:
            screen.line()
        _curve(screen, frontier)
    if frontier.sweep is not None:
        if frontier.least_exposure is not None or frontier.exposure is not None:
            screen.line()
        _sweep(screen, frontier.sweep)
