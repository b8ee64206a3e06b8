"""The audit of a menu, for the agents that it assumes or for others."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from bbmenu.check.findings import Check, failures
from bbmenu.check.incentives import Incentives
from bbmenu.menus.menu import Menu
from bbmenu.menus.spec import Spec
from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.errors import InputError, option
from bbmenu.model.exact import Exact
from bbmenu.model.grid import full_grid
from bbmenu.model.numerals import shown


@dataclass(frozen=True)
class Stress:
    """How agents differ from the menu's assumptions. `law` makes them expected-utility agents."""

    exposure: Fraction | None = None
    alpha: Fraction | None = None
    law: Sequence[Fraction] | None = None


@dataclass(frozen=True)
class Audit:
    """The answer of `audit`. A lie gains at most `gain_bound` more than under the original."""

    ok: bool
    verdict: str
    states: int
    agents_are: str
    best_gain: Fraction
    worst_evaluation_error: Fraction
    gain_bound: Fraction
    bound_source: str
    checks: Sequence[Check]


def require_valuations(spec: Spec) -> None:
    """Say what is missing from a spec that cannot be audited."""
    if spec.mechanism.valuations is not None:
        return
    if spec.auction is not None and "types" not in spec.auction.keys:
        raise InputError(
            "auction",
            "bundle bids have no grid of misreports to try. `repair` checks their participation; "
            "to audit, list the profiles as `states` with `valuations`.",
        )
    if spec.auction is not None:
        raise InputError(
            "auction", "an audit needs every profile. Give `types` in place of `bids`."
        )
    if spec.mechanism.reports is not None:
        full_grid(spec.mechanism)
    raise InputError(
        "valuations",
        "an audit needs what each type thinks of each allocation. Give states with `reports` and "
        "`allocation`, and [valuations.AGENT.TYPE] tables; or use [auction] with `types`.",
    )


def _view(ambiguity: Ambiguity, stress: Stress) -> tuple[Ambiguity, str]:
    """The ambiguity that the stressed agents really have, and a description of them."""
    if stress.law is not None:
        if stress.exposure is not None or stress.alpha is not None:
            fix = f"Drop {option('exposure')} and {option('alpha')}."
            raise InputError(option("law"), f"a known law leaves no ambiguity. {fix}")
        known, law = Exact.full((1, 1), 0), Exact.rows([stress.law])
        words = f"expected-utility agents with label odds {', '.join(map(shown, stress.law))}"
        return dataclasses.replace(ambiguity, exposure=known, reference=law), words
    changes = []
    if stress.exposure is not None:
        ambiguity = dataclasses.replace(ambiguity, exposure=Exact.full((1, 1), stress.exposure))
        changes.append(f"exposure {shown(stress.exposure)}")
    if stress.alpha is not None:
        ambiguity = dataclasses.replace(ambiguity, alpha=stress.alpha)
        changes.append(f"alpha {shown(stress.alpha)}")
    return ambiguity, f"agents with {' and '.join(changes)}" if changes else "agents as assumed"


def audit(menu: Menu, stress: Stress) -> Audit:
    """Try every misreport. Twice the closed form's worst error is Proposition B.1's bound."""
    require_valuations(menu.spec)
    view, agents_are = _view(menu.spec.ambiguity, stress)
    search = Incentives(menu, view)
    checks = search.checks()
    error = abs(search.evaluated - menu.mechanism.payments).largest()
    gain = (checks[0].witness or {}).get("gain", Fraction(0))
    assert isinstance(gain, Fraction)
    source = menu.rule.source(menu.regime, menu.spec.ambiguity) if menu.regime else None
    closed_form = source in ("Theorem 3.5", "Corollary 3.4") and not menu.rounds
    failed = ", ".join(check.name for check in failures(checks))
    return Audit(
        ok=not failed,
        verdict=f"Failed for {agents_are}: {failed}."
        if failed
        else f"Truthful: no misreport gains anything for {agents_are}.",
        states=menu.mechanism.states,
        agents_are=agents_are,
        best_gain=gain,
        worst_evaluation_error=error,
        gain_bound=2 * error,
        bound_source="Proposition B.1" if closed_form else "the argument of Proposition B.1",
        checks=checks,
    )
