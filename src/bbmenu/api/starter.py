"""A spec for an auction that can be settled as it stands, with the options that suit it."""

import contextlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from fractions import Fraction
from typing import Any

from bbmenu.api.repair import load, repair
from bbmenu.auctions.assignment import Assignment
from bbmenu.auctions.auction import Auction, HasCorners, Holds, RunsADeficit, Setting
from bbmenu.auctions.bids import BidForm
from bbmenu.base import limits
from bbmenu.base.errors import InputError, Refusal, listed, option, quoted
from bbmenu.base.numerals import shown
from bbmenu.design.schemes import MENUS, has_a_draw
from bbmenu.design.units import unit_for
from bbmenu.readers.bids.given import warn_of_spare_items
from bbmenu.readers.bids.options import SheetKeywords, sheet_options
from bbmenu.readers.bids.people import People, read_people
from bbmenu.readers.bids.sheet import Guessed
from bbmenu.readers.text.arrays import read_agents
from bbmenu.readers.text.decoding import warn
from bbmenu.readers.text.numbers import amount, count, share
from bbmenu.readers.text.source import Source
from bbmenu.records.protocol import read_time, time_text
from bbmenu.schemes.spec import Spec

SETTING_OPTIONS = (
    "units",
    "reserve",
    "slots",
    "items",
    "total",
    "options",
    "cost",
    "benefit",
    "sellers",
)

_MOST_NAMES_SHOWN = 20


@dataclass(frozen=True)
class Starter:
    """`guessed` are the keys that hold a placeholder, and `options` are for `repair`.

    `every` is the number of seconds from one close to the next, if the auction repeats.
    """

    spec: dict[str, Any]
    guessed: list[str]
    options: dict[str, Any]
    every: int | None = None


def names_in(text: str) -> list[str]:
    return [name.strip() for name in text.split(";" if ";" in text else ",")]


def people_in(
    kind: type[Auction],
    sheet: Source,
    keywords: SheetKeywords,
    settings: Mapping[str, str],
    currency: str = "",
) -> People:
    """Who is in a sheet. The `settings` may name the agents and the items, which is evidence."""
    agents = names_in(settings["agents"]) if "agents" in settings else None
    things = settings.get("items", settings.get("options"))
    items = None if things is None else names_in(things)
    options = replace(sheet_options(keywords), currency=currency)
    people = read_people(kind, sheet, options, agents, items)
    if people.guessed is not None:
        _warn_of_guessed_columns(kind, people.guessed, sheet.name)
    if issubclass(kind, Assignment) and people.amounts:
        warn_of_spare_items(items or people.columns, len(agents or people.names))
    return people


def items_key(settings: Mapping[str, object]) -> str:
    """The setting that names what members bid for. A vote calls those its options."""
    return "options" if "options" in settings else "items"


def _warn_of_guessed_columns(kind: type[Auction], guessed: Guessed, file: str) -> None:
    """A valuer's figures look just like a member's, and a share of the building like an option."""
    key = items_key(kind.settings)
    role = "members" if guessed.are_members else key
    names = listed(list(map(quoted, guessed.names)), _MOST_NAMES_SHOWN)
    said = f"{names} were taken for the {role}, only because those columns hold numbers."
    confirm = f"To confirm them, give {option('agents' if guessed.are_members else key)}."
    warn(f"{file}: {said} Delete any that is something else, such as a valuation. {confirm}")


def _number(value: Fraction) -> int | str:
    return int(value) if value.denominator == 1 else shown(value)


def setting_option(key: str) -> str:
    """The option that gives a setting: its own, or else the general one."""
    return option(key) if key in SETTING_OPTIONS else option("set", f"{key}=VALUE")


def setting_from(place: str, holds: Holds, text: str) -> Any:
    """A setting as a spec holds it, from the text of its option."""
    if holds == Holds.NAMES:
        return names_in(text)
    if holds in (Holds.AMOUNTS, Holds.SHARES):
        return [_number(amount(part, place)) for part in names_in(text)]
    if holds == Holds.COUNT:
        return count(text, place, 1, limits.AGENTS)
    return _number(amount(text, place))


def auction_from(
    kind: type[Auction], people: People, given: Mapping[str, str]
) -> tuple[dict[str, Any], list[str]]:
    """The [auction] table, and which of its keys hold a placeholder."""
    unknown = [key for key in given if key not in kind.settings]
    if unknown:
        raise InputError(setting_option(unknown[0]), f"the kind {kind.kind} takes none. Drop it.")
    table: dict[str, Any] = {"kind": kind.kind}
    guessed = []
    for key, setting in kind.settings.items():
        if key in given:
            table[key] = setting_from(setting_option(key), setting.holds, given[key])
        elif setting.required:
            from_sheet, placeholder = _candidates(kind, setting, people)
            table[key] = from_sheet or placeholder
            if not from_sheet:
                guessed.append(key)
    return table, guessed


def _candidates(kind: type[Auction], setting: Setting, people: People) -> tuple[list[str], object]:
    """What the sheet says for a required setting, if anything, and a placeholder for it."""
    if setting.holds != Holds.NAMES:
        return [], setting.example
    if kind.bid_form == BidForm.VALUE_OR_COST:
        return people.sellers, people.names[len(people.names) // 2 :]
    return people.columns, setting.example


def _timing(given: Mapping[str, str]) -> dict[str, Any]:
    """The keys of [protocol] that say when bids close."""
    now = datetime.now(UTC).replace(second=0, microsecond=0)
    close = (
        now if given.get("close", "now") == "now" else read_time(given["close"], option("close"))
    )
    protocol: dict[str, Any] = {"reports_close": time_text(close)}
    if "every" in given or "periods" in given:
        periods = count(given.get("periods", 52), option("periods"), 1, limits.PERIODS)
        protocol |= {"every": given.get("every", "7d"), "periods": periods}
    return protocol


def _rival_draw(scheme: str, given: Mapping[str, str]) -> dict[str, Any]:
    """The protocol of a scheme that is no menu. Without a draw, only given times make one."""
    for key in ("exposure", "public_key"):
        if key in given:
            raise InputError(option(key), f"it is for a menu's event, and {scheme} has none.")
    if has_a_draw(scheme):
        return {"protocol": _timing(given) | {"beacon": {"chain": "quicknet"}}}
    return {"protocol": _timing(given)} if given else {}


def _menu_draw(names: list[str], given: Mapping[str, str]) -> dict[str, Any]:
    """The ambiguity, and a protocol that gives it."""
    protocol = _timing(given)
    when = "{period}" if "every" in protocol else protocol["reports_close"].partition("T")[0]
    event: dict[str, Any] = {"id": f"rain-{when}"}
    if (key := given.get("public_key")) is not None:
        event["public_key"] = os.path.abspath(key) if os.path.isfile(key) else key
    if (exposure := share(given.get("exposure", 1), option("exposure"))) == 1:
        ambiguity: dict[str, Any] = {"kind": "support-only", "partition": "fewest"}
        event["labels"] = {"dry": "A", "wet": "B"}
    else:
        ambiguity = {"kind": "contamination", "exposure": _number(exposure)}
        protocol["beacon"] = {"chain": "quicknet"}
        spans = [{"from": at, "below": at + 1, "label": name} for at, name in enumerate(names)]
        del spans[0]["from"], spans[-1]["below"]
        event |= {"id": f"rainfall-mm-{when}", "ranges": spans}
    return {"ambiguity": ambiguity, "protocol": protocol | {"event": event}}


def _suitable(spec: Spec, unit: dict[str, Any]) -> dict[str, Any]:
    """The first that works: a guarantee for all bids, a rebate, or the least overcharge alone."""
    least: dict[str, Any] = {"objective": "overcharge"}
    rebated = {"rebate": "bailey-cavallo"} | least
    choices: list[dict[str, Any]] = [rebated]
    if isinstance(spec.auction, HasCorners):
        proved = rebated | {"require_ir": True}
        choices = [proved, proved | {"rebate": "worst-case-optimal"}, rebated]
    for choice in choices:
        with contextlib.suppress(Refusal, InputError):
            repair(spec, **choice, **unit)
            return choice | unit
    if isinstance(spec.auction, RunsADeficit):
        raise InputError("agents", "a fee needs two more people than jobs. Add somebody.")
    return least | unit


def auction_starter(
    kind: type[Auction],
    people: People,
    settings: Mapping[str, str],
    draw: Mapping[str, str],
    scheme: str | None = None,
) -> Starter:
    """`settings` are keys of [auction], and `draw` the options that shape the protocol.

    Without a `scheme`, the options are those of the menu that suits the auction best.
    """
    auction, guessed = auction_from(kind, people, settings)
    data: dict[str, Any] = {"agents": read_agents(people.names), "auction": auction}
    data |= people.held_to
    is_menu = scheme is None or scheme in MENUS
    data |= _menu_draw(people.names, draw) if is_menu else _rival_draw(str(scheme), draw)
    spec = load(data)
    event = None if spec.protocol is None else spec.protocol.event
    if event is not None and event.public_key is not None:
        data["protocol"]["event"]["public_key"] = event.public_key
    unit = unit_for(spec, scheme or "menu", people.amounts)
    options = {} if unit is None else {"unit": shown(unit)}
    every = None if spec.protocol is None else spec.protocol.every
    if scheme is None:
        return Starter(data, guessed, _suitable(spec, options), every)
    repair(spec, scheme=scheme, unit=unit)  # It refuses a scheme that does not apply.
    return Starter(data, guessed, {"scheme": scheme, **options}, every)
