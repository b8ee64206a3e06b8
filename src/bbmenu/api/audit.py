"""Auditing a spec or a menu."""

from dataclasses import replace

from bbmenu.compare import audit as audits
from bbmenu.inputs.opened import GET_A_SPEC, Given, open_file
from bbmenu.inputs.text.lists import Numbers, odds_list
from bbmenu.inputs.text.numbers import Number, share
from bbmenu.menus.menu import Menu
from bbmenu.menus.spec import Spec
from bbmenu.model.errors import in_file, option
from bbmenu.repairs.build import unchecked_menu
from bbmenu.repairs.request import Request
from bbmenu.report.notes import worded_incentive


def _spec_or_menu(given: Spec | Given) -> Spec | Menu:
    if isinstance(given, Spec):
        return given
    file = open_file(given, GET_A_SPEC)
    return file.spec() if file.kind == "spec" else file.menu()


def audit(
    spec_or_menu: Spec | Given,
    *,
    exposure: Number | None = None,
    alpha: Number | None = None,
    law: Numbers | None = None,
) -> audits.Audit:
    """Try every misreport on a menu, or on a spec's default repair.

    `exposure`, `alpha` and `law` describe agents who are not as the menu assumes.
    """
    found = _spec_or_menu(spec_or_menu)
    spec = found if isinstance(found, Spec) else found.spec
    stress = audits.Stress(
        exposure=None if exposure is None else share(exposure, option("exposure")),
        alpha=None if alpha is None else share(alpha, option("alpha")),
        law=None if law is None else odds_list(law, len(spec.ambiguity.labels), option("law")),
    )
    with in_file(spec.source):
        audits.require_valuations(spec)
        menu = found if isinstance(found, Menu) else unchecked_menu(spec, Request())
        result = audits.audit(menu, stress)
    return replace(result, checks=list(map(worded_incentive, result.checks)))
