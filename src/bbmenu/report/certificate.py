"""A certificate's figures, as short labelled facts."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from fractions import Fraction

from bbmenu.check.certificate import Certificate, Extreme, Participation
from bbmenu.check.certify import menu_caveats
from bbmenu.check.findings import Caveat, failures
from bbmenu.formats.standard import time_text
from bbmenu.menus.menu import Menu
from bbmenu.model.errors import listed, quoted
from bbmenu.model.exact import Exact
from bbmenu.model.numerals import shown
from bbmenu.report.verdict import CAVEATS
from bbmenu.report.words import brief, counted, glossed

Fact = tuple[str, str]
_NAMED = 4


def _cap(certificate: Certificate, per_unit: str) -> str:
    cap, claim = certificate.cap, certificate.optimality
    text = f"{glossed(cap.value)}{per_unit}, the largest amount; was {brief(cap.original)}."
    if claim is not None and claim.objective == "cap":
        before = f" before rounding is {glossed(claim.value)}" if claim.value != cap.value else ""
        return f"{text} The least {claim.reach.among}{before}, proved for {claim.scope}."
    source, bound = max(cap.lower_bounds.items(), key=lambda item: item[1], default=("", 0))
    if bound > cap.original:
        text += f" These adverse labels need at least {brief(Fraction(bound))} ({source})."
    return text


def _spread(certificate: Certificate, per_unit: str) -> str:
    spread = certificate.spread
    text = f"{glossed(spread.value)}{per_unit}, the widest gap in a row."
    if spread.minimum == spread.value:
        return f"{text} It is the least {spread.reach.among}."
    if spread.minimum is not None:
        return f"{text} The least {spread.reach.among} is {brief(spread.minimum)}."
    if spread.lower_bound:
        text += f" It is at least {brief(spread.lower_bound)} {spread.reach.among}."
    return text


def _by_agent(agents: Sequence[str], amounts: Exact) -> str:
    if amounts.equals(amounts[0]).all():
        return f"{brief(amounts.at(0))} each"
    order = amounts.descending(0)[:_NAMED].tolist()
    named = ", ".join(f"{brief(amounts.at(at))} for {agents[at]}" for at in order)
    return named + (f", and {len(agents) - _NAMED:,} more" if len(agents) > _NAMED else "")


def _incidence(certificate: Certificate, agents: Sequence[str]) -> Iterator[Fact]:
    incidence = certificate.incidence
    if incidence is None or not incidence.surplus:
        return
    where = "" if certificate.states <= 1 else f" in state {quoted(incidence.state)}"
    text = f"Extra under the adverse label{where}: {_by_agent(agents, incidence.burden)}."
    if incidence.rebate_at_reference is not None:
        rebates = _by_agent(agents, incidence.rebate_at_reference)
        text += f" Back on average: {rebates}."
    yield "Burden", text


def _above(worst: Extreme, states: int) -> str:
    where = "" if states == 1 else f" in state {quoted(worst.state)}"
    return f"{worst.agent} {brief(worst.amount)} above her value{where}"


def _values(participation: Participation, states: int) -> str:
    evaluated, realised = participation.max_min, participation.rule_by_rule
    if realised.holds:
        return "No rule charges anybody above her value."
    text = "Nobody's worst case is above her value, but rule"
    if not evaluated.holds:
        text = f"The evaluated payment puts {_above(evaluated.worst, states)}. Rule"
    text += f" {quoted(realised.worst.label)} charges {_above(realised.worst, states)}"
    if states > 1:
        text += f"; some rule overcharges in {counted(participation.states_above_value, 'state')}"
    if results := [result for result, count in participation.ruled_out.items() if count]:
        text += f". These adverse labels force that ({results[0]})"
    return text + "."


def _rounding(certificate: Certificate) -> Iterator[Fact]:
    rounding, gain = certificate.rounding, certificate.misreport_gain_bound
    if rounding is not None:
        yield "Units", f"Every amount is paid in whole units of {shown(rounding.unit)}."
    if gain:
        bounded = gain / 2 != abs(certificate.preservation.worst.amount)
        error = f"by at most {glossed(gain / 2)}" if bounded else f"by {glossed(gain / 2)} at worst"
        yield "Error", f"An evaluation is off {error}, so a lie gains at most {glossed(gain)}."


def _incentives(certificate: Certificate) -> Iterator[Fact]:
    if certificate.incentives is None:
        return
    if failed := failures(certificate.incentives):
        faults = listed(f"{check.name} fails, and {check.note}" for check in failed)
        yield "Audit", f"Warning: {faults}. Run `bbmenu audit` for the witness."
    else:
        yield "Audit", "Every misreport on the grid was tried, and none gains."


def _draw(menu: Menu) -> Iterator[Fact]:
    protocol = menu.spec.protocol
    if protocol is not None and (beacon := protocol.beacon) is not None:
        chain, due = beacon.chain, time_text(datetime.fromtimestamp(beacon.time, UTC))
        name = f"drand's {chain.beacon_id} chain" if chain.known else "an unknown chain"
        yield (
            "Beacon",
            f"Round {beacon.round} of {name}, due at {due}. Hash: {chain.hash or 'not given'}",
        )
    for caveat in menu_caveats(menu):
        if caveat in (Caveat.WINNERS_UNPROVED, Caveat.UNKNOWN_CHAIN):
            yield "Caveat", f"{caveat}: {CAVEATS[caveat]}"


def facts(menu: Menu, certificate: Certificate) -> list[Fact]:
    """The certificate, in the order in which an operator asks about it."""
    per_unit = "" if certificate.states else " in the example"
    found = [
        ("Regime", f"{certificate.regime}, by {certificate.construction}. {certificate.reason}")
    ]
    if certificate.formula_covers is not None and (menu.spec.protocol or not certificate.states):
        found.append(("Covers", f"The formula repairs {certificate.formula_covers}."))
    found += [("Cap", _cap(certificate, per_unit)), ("Spread", _spread(certificate, per_unit))]
    found += _incidence(certificate, menu.mechanism.agents)
    if certificate.participation is not None:
        found.append(("Values", _values(certificate.participation, certificate.states)))
    found += [*_rounding(certificate), *_incentives(certificate), *_draw(menu)]
    return [*found, ("Assumes", " ".join(certificate.assumptions))]
