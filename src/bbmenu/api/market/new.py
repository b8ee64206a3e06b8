"""The function `market_new`, which starts a market."""

import contextlib
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Unpack, cast

from bbmenu.api.market.commitments import (
    as_asked,
    chosen,
    commitment_files,
    every_words,
    require_sealable,
    with_a_menu,
)
from bbmenu.api.market.folder import Overtaken, create, is_a_market
from bbmenu.api.market.opened import Folder, Market, now
from bbmenu.api.market.recorder import holds_key, key_file, new_key
from bbmenu.api.market.status import MarketStatus, status_of
from bbmenu.api.repair import load
from bbmenu.api.starter import auction_from, items_key, names_in, people_in, setting_option
from bbmenu.auctions.auction import Auction
from bbmenu.auctions.kinds import AUCTIONS
from bbmenu.base import limits
from bbmenu.base.errors import InputError, MissingExtra, option
from bbmenu.base.numerals import shown
from bbmenu.base.writing import json_bytes, without_nulls
from bbmenu.design.schemes import MENUS, has_a_draw, scheme_names
from bbmenu.design.units import unit_for
from bbmenu.draw.protocol import USUAL_DELAY
from bbmenu.operate.market.calendar import local_time, zone_named
from bbmenu.operate.market.plan import RAIN, Plan, spec_of
from bbmenu.present.render.words import counted
from bbmenu.readers.bids.options import SheetKeywords
from bbmenu.readers.bids.people import People
from bbmenu.readers.realised import given_inputs
from bbmenu.readers.text.arrays import read_agents
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.document import parse_document
from bbmenu.readers.text.keywords import keyword
from bbmenu.readers.text.numbers import Number, amount, count, share
from bbmenu.readers.text.source import Source, read
from bbmenu.records.protocol import read_duration
from bbmenu.records.step import Step, StepKind, digest_of
from bbmenu.schemes.scheme import Inputs
from bbmenu.schemes.spec import Spec

_DEFAULT_PERIOD_COUNT = 52

Confirm = Callable[[Sequence[str], Sequence[str]], bool]


class MissingSetting(InputError):
    """The auction needs a setting that neither the sheet nor an option gives."""

    def __init__(self, key: str) -> None:
        super().__init__(setting_option(key), "this auction needs it. Give it.")
        self.key = key


def as_text(value: object) -> str:
    """A setting as its option would spell it. Semicolons let a name hold a comma."""
    return ";".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def market_new(
    folder: Folder,
    *,
    auction: str,
    source: str | bytes | os.PathLike[str] | None = None,
    agents: str | Sequence[str] | None = None,
    settings: Mapping[str, object] | None = None,
    scheme: str | None = None,
    unit: Number | None = None,
    title: str | None = None,
    currency: str = "",
    timezone: str = "UTC",
    close: str | None = None,
    every: str | None = None,
    periods: Number | None = None,
    exposure: Number = 1,
    event_name: str | None = None,
    outcomes: str | Sequence[str] | None = None,
    public_key: str | None = None,
    chain: str = "quicknet",
    delay: str | None = None,
    sealed: bool = False,
    keeper: str | None = None,
    confirm: Confirm | None = None,
    **sheet: Unpack[SheetKeywords],
) -> MarketStatus:
    """Start a market in a folder: choose its scheme, commit to it, and write the page of its rules.

    Making the same market again changes nothing.

    Args:
        folder: Where to keep it. The folder need not exist.
        auction: The kind of auction, such as "multi-unit".
        source: A sheet that names the members. Any bids in it guide the choice of scheme.
        agents: Or else the members' names.
        settings: The auction's settings, such as {"units": 8}.
        scheme: The scheme to run. By default it is the one that `compare` would recommend.
        unit: The smallest amount that is paid. By default it is 0.01, or finer if the bids are.
        title: What members call the market. By default it is the folder's name.
        currency: A sign or a code to show beside amounts.
        timezone: The zone whose clock and calendar count, such as "Europe/London".
        close: When the first bids close, like "2030-03-01T12:00". By default that is now.
            One auction without a draw then has no deadline.
        every: How often the auction repeats, such as "1w" or "1mo".
        periods: How many times. By default it is 52, and `market_amend` adds more.
        exposure: The share of a menu's draw that its event decides. A beacon decides the rest.
        event_name: That event in words. By default it is a day's rain.
        outcomes: Its outcomes, if they are words and not a number.
        public_key: The key of an outside recorder. By default the market makes one, and signs.
        chain: A beacon's chain, by its name or the file of its info.
        delay: The time from a close to the beacon's round. By default it is "10m".
        sealed: Whether bids are sealed until that round, so that nobody can read one before.
        keeper: An outsider who seals a menu's label, in place of the event. That makes it sealed.
        confirm: Called with the members and the items, if either was taken from the sheet,
            before a new market is written. If it returns False, InputError is raised.
        sheet: How to read the sheet, as for `settle`.

    Returns:
        The market's status, with the `scheme`, `why` it was chosen, and the `next` commands.

    Raises:
        InputError: An option or the sheet cannot be used, or another market is in the folder.
        Refusal: The scheme cannot be built for this auction.

    Example:
        >>> import bbmenu
        >>> rooms = b"name,big,small\\nann,700,300\\nbob,600,400\\n"
        >>> rent = {"total": 1000}
        >>> bbmenu.market_new("flat", auction="assignment", source=rooms, settings=rent).scheme
        'envy-free'
    """
    name = os.fspath(folder)
    kind = AUCTIONS[keyword(auction, AUCTIONS, option("auction"))]
    given = {key: as_text(value) for key, value in (settings or {}).items()}
    opened = None if source is None else read(source)
    people = _people(kind, opened, agents, given, sheet, currency)
    table, missing = auction_from(kind, people, given)
    if missing:
        raise MissingSetting(missing[0])
    is_repeated = every is not None or periods is not None
    plan = Plan(
        title=title or os.path.basename(os.path.abspath(name)),
        currency=currency,
        timezone=timezone,
        members=list(read_agents(people.names)),
        auction=table,
        scheme="" if scheme is None else keyword(scheme, scheme_names(), option("scheme")),
        why=(),
        unit=None if unit is None else shown(amount(unit, option("unit"))),
        close=parsed_close(close, timezone),
        close_period=1,
        every=(every or "1w") if is_repeated else None,
        periods=count(periods or _DEFAULT_PERIOD_COUNT, option("periods"), 1, limits.PERIODS)
        if is_repeated
        else 1,
        chain=parse_document(read(chain)) if os.path.isfile(chain) else chain,
        delay=f"{read_duration(delay or f'{USUAL_DELAY}s', option('delay'), 0)}s",
        exposure=shown(share(exposure, option("exposure"))),
        event_name=event_name or ("the agreed event" if outcomes else RAIN),
        outcomes=names_in(as_text(outcomes)) if outcomes else (),
        public_key=os.path.abspath(public_key)
        if public_key and os.path.isfile(public_key)
        else public_key,
        layout={**without_nulls(sheet), **people.held_to},
        sealed=sealed or keeper is not None,
        keeper=None if keeper is None else " ".join(keeper.split()),
    )
    require_sealable(plan)
    asked = digest_of(json_bytes(plan.stored_form()))
    bids_in = (
        os.fspath(source) if people.amounts and isinstance(source, str | os.PathLike) else None
    )
    changed = False
    if not is_a_market(name):
        if confirm is not None and source is not None:
            _require_confirmed(confirm, plan, given, are_members_given=agents is not None)
        with contextlib.suppress(Overtaken):
            _create(name, _completed(plan, people, opened), asked)
            changed = True
    market = Market(name)
    if (market.history.steps[0].plan or {}).get("asked") != asked:
        problem = "it holds a market with other terms."
        raise InputError(name, f"{problem} Name another folder, or change it with `market amend`.")
    if changed:
        warn_of_own_recorder(market, 1)
    notes = list(people.notes)
    if plan.every is not None:
        notes.append(f"Bids close every {every_words(plan)}, {counted(plan.periods, 'time')}.")
    return status_of(market, changed=changed, sheet=bids_in if changed else None, notes=notes)


def _require_confirmed(
    confirm: Confirm, plan: Plan, given: Mapping[str, str], *, are_members_given: bool
) -> None:
    """No rule tells every figure from a member's bid, so whoever knows the group has a look."""
    key = items_key(plan.auction)
    items = plan.auction.get(key, [])
    is_a_guess = not are_members_given or (items and key not in given)
    if is_a_guess and not confirm(plan.members, items):
        problem = "no market was made."
        fix = "Delete from the sheet each row or column that is no member and no item."
        raise InputError("", f"{problem} {fix} Then run this again.")


def parsed_close(close: str | None, timezone: str) -> datetime | None:
    """The time that was given. "now" is left open, so that the command can be repeated."""
    zone = zone_named(timezone)
    return None if close in (None, "now") else local_time(str(close), zone, option("close"))


def _people(
    kind: type[Auction],
    source: Source | None,
    agents: str | Sequence[str] | None,
    settings: Mapping[str, str],
    sheet: SheetKeywords,
    currency: str,
) -> People:
    named = {} if agents is None else {"agents": as_text(agents)}
    if source is None and not named:
        fix = f"Give {option('from')} with a sheet that names them, or {option('agents')}."
        raise InputError("", f"the market needs members. {fix}")
    known = {**settings, **named}
    people = People([]) if source is None else people_in(kind, source, sheet, known, currency)
    return replace(people, names=names_in(named["agents"])) if named else people


def _completed(plan: Plan, people: People, source: Source | None) -> Plan:
    """The plan with whatever was left open: its scheme, its close and its unit."""
    bare = load({"agents": list(plan.members), "auction": dict(plan.auction)})
    if plan.keeper is not None and not plan.scheme:
        plan = with_a_menu(plan)
    if not plan.scheme:
        plan = chosen(plan, _bids_in(bare, source, plan) if people.amounts else None)
    if plan.close is None and (plan.every is not None or has_a_draw(plan.scheme)):
        plan = replace(plan, close=now())
    if plan.sealed:  # The first sheet's layout is of no use for sheets of sealed bids.
        plan = replace(plan, layout={})
    if plan.unit is None:
        unit = unit_for(bare, plan.scheme, people.amounts)
        plan = replace(plan, unit=None if unit is None else shown(unit))
    return plan if plan.why else as_asked(plan)


def _bids_in(spec: Spec, source: Source | None, plan: Plan) -> Inputs:
    with warnings.catch_warnings(action="ignore"):  # They were given as the members were read.
        inputs, _ = given_inputs(
            spec,
            state=None,
            payments=None,
            bids=source,
            values=None,
            sheet=cast(SheetKeywords, plan.layout),
            allow_absent=True,
        )
    return inputs


def with_recorder(plan: Plan) -> tuple[Plan, dict[str, bytes]]:
    """The plan with the key that a menu's event needs, and the file of that key if it is new."""
    if plan.scheme not in MENUS or plan.keeper is not None:
        return plan, {}
    if plan.public_key is not None:  # It may be the name of a file, which must not be published.
        protocol = load(spec_of(replace(plan, every=None))).protocol
        assert protocol is not None and protocol.event is not None
        return replace(plan, public_key=protocol.event.public_key), {}
    try:
        public_key, private_key = new_key()
    except MissingExtra as missing:
        warn(f"event records will be unsigned, since {missing}")
        return plan, {}
    return replace(plan, public_key=public_key), {key_file(public_key): private_key}


def warn_of_own_recorder(market: Market, period: int) -> None:
    """Warn if whoever runs a sealed market can pick a label after she has read the bids."""
    plan = market.plan(period)
    if plan.sealed and plan.public_key is not None and holds_key(market.folder, plan.public_key):
        warn(
            "you record this menu's event, with the market's own key, after the bids are open. "
            "So you could read them and then pick the outcome, and members' pages say so. "
            f"If they should not have to trust you, start a market with {option('keeper')}, "
            "which names an outsider who seals the draw before the close."
        )


def _create(folder: str, plan: Plan, asked: str) -> None:
    """`asked` is a digest of the options, by which the same command is known again."""
    if plan.scheme not in MENUS:
        if plan.public_key or plan.outcomes or plan.event_name != RAIN or plan.exposure != "1":
            warn(f"the scheme {plan.scheme} has no event, so the options for one are not used.")
        plan = replace(plan, public_key=None)
    plan, secrets = with_recorder(plan)
    if plan.sealed:
        server_key, private_key = new_key()
        plan = replace(plan, server_key=server_key)
        secrets[key_file(server_key)] = private_key
    files = commitment_files(plan, 1)
    digests = {name: digest_of(content) for name, content in files.items()}
    stored = plan.stored_form() | {"asked": asked}
    create(
        folder, Step(1, None, StepKind.COMMITMENT, 1, now(), digests, plan=stored), files, secrets
    )
