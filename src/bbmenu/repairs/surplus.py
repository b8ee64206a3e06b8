"""Each regime's own formula, with the witnesses for its spread."""

from fractions import Fraction

from bbmenu.model.ambiguity import Ambiguity
from bbmenu.model.amounts import Dense, Structured
from bbmenu.model.exact import Exact
from bbmenu.model.regime import feasibility_case, wedge
from bbmenu.model.terms import Duals
from bbmenu.repairs import alpha, closed_form, crossed, partition
from bbmenu.rules.surplus import Side, SurplusFormula


def wedge_witness(ambiguity: Ambiguity, sign: int, facing: int) -> Duals | None:
    """The sum of the evaluations less the wedge's mean of the rules' sums, times `facing`.

    Facing the wedge's own sign it bounds the spread (Proposition C.7); facing the other way it
    shows that no menu exists (Theorem B.7).
    """
    law = wedge(ambiguity, sign)
    if law is None:
        return None
    return Duals(Exact.full((1, ambiguity.agents), facing), law[None] * -facing)


def surplus_formula(
    ambiguity: Ambiguity, tolerance: Fraction
) -> tuple[SurplusFormula, Duals | None]:
    """The formula for every sign that can be repaired; a tolerance adds some of the other sign."""
    case = feasibility_case(ambiguity)
    found: dict[int, Structured | Dense | None] = {}
    witnesses = None
    if case is None:
        found = {sign: alpha.adjustment(ambiguity, sign) for sign in (1, -1)}
    elif case == "iv":
        found[1], found[-1], witnesses = crossed.adjustments(ambiguity)
    elif case != "iii":
        sign = 1 if case == "i" else -1
        build = partition.adjustment if ambiguity.partitioned else closed_form.adjustment
        found[sign], witnesses = build(ambiguity), wedge_witness(ambiguity, sign, sign)

    def side(sign: int) -> Side | None:
        if (adjustment := found.get(sign)) is not None:
            return Side(adjustment)
        if tolerance:
            return Side(closed_form.even_shift(ambiguity, sign), ambiguity.agents * tolerance)
        return None

    sides = {sign: usable for sign in (1, -1) if (usable := side(sign))}
    return SurplusFormula(len(ambiguity.labels), sides), witnesses
