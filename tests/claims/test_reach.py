"""Every "least" and "impossible" says among which menus, and no menu within that reach beats it."""

import itertools
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bbmenu
from support import (
    CASES,
    CYCLIC,
    SAMPLES,
    SUPPORT_ONLY,
    contamination,
    exposures,
    floors_of,
    generic_lp,
    laws,
    repaired,
    spec,
    stored,
    vectors,
    weights,
)

CLAIMS = CASES / "claims"


@pytest.mark.parametrize(
    ("name", "options"), [("own-references", []), ("skewed-values", ["--require-ir"])]
)
def test_a_refusal_that_another_kind_of_menu_escapes_says_so(run, name, options):
    source = CLAIMS / f"{name}.toml"
    assert run("verify", CLAIMS / f"{name}-menu.toml", "--against", source).code == 0
    ran = run("repair", source, *options, "--format", "json")
    assert (ran.code, ran.json["reach"]) == (1, "these-adverse-labels")
    assert "among menus with these adverse labels" in run("repair", source, *options).words


@pytest.mark.parametrize(
    ("ambiguity", "x", "options", "reach"),
    [
        (SUPPORT_ONLY, (4, -7), {}, "these-labels"),
        (contamination(0), (6, 0), {}, "all-menus"),
        (weights([["0.7", "0.3"], ["0.3", "0.7"]]), (-1, 0), {}, "these-adverse-labels"),
        (
            {"kind": "lower-bounds", "exposure": [["0.5", 0], [0, "0.5"]]},
            (1, 0),
            {},
            "these-adverse-labels",
        ),
        (contamination("0.5", alpha="0.2"), (6, 0, 0), {}, "these-labels"),
        (contamination("0.2"), (6, 0, 0), {"cap": 5}, "all-menus"),
        (contamination("0.2"), (6, 0, 0), {"values": (9, 0, 0), "require_ir": True}, "all-menus"),
        (
            contamination("0.9"),
            (6, 0, 0),
            {"values": (9, 0, 0), "require_ir": True},
            "these-labels",
        ),
        ({"kind": "lower-bounds", "exposure": ["0.2", "0.3"], "alpha": "0.1"}, (6, 0), {}, None),
    ],
)
def test_the_reach_of_a_refusal(ambiguity, x, options, reach):
    with pytest.raises(bbmenu.Refusal) as refusal:
        repaired(ambiguity, x, **options)
    assert refusal.value.reach == reach


@pytest.mark.parametrize(
    ("ambiguity", "x", "options", "reach"),
    [
        (contamination("0.2"), (6, 0, 0), {}, "all-menus"),
        (contamination("0.2"), (6, 0, 0), {"objective": "cap"}, "these-labels"),
        (contamination("0.1"), (6, 0, 0), {"objective": "cap"}, "all-menus"),
        (contamination("0.2"), (6, 0, 0), {"cap": 8}, "these-adverse-labels"),
        (
            contamination("0.2"),
            (6, 0, 0),
            {"objective": "cap", "tolerance": "0.1"},
            "these-adverse-labels",
        ),
        (
            contamination("0.2", ["1/2", "1/4", "1/4"]),
            (0, 0, 6),
            {"objective": "cap"},
            "these-adverse-labels",
        ),
        (contamination("0.5", alpha="0.6"), (6, 0, 0), {}, "these-labels"),
        ({**SUPPORT_ONLY, "partition": "fewest"}, (6, 0, 0), {}, "these-adverse-labels"),
        (weights(CYCLIC), (6, 0, 0), {}, "these-adverse-labels"),
    ],
)
def test_the_reach_of_an_optimum(ambiguity, x, options, reach):
    assert stored(repaired(ambiguity, x, **options))["certificate"]["optimality"]["reach"] == reach


def test_a_bare_formula_claims_no_more_than_its_worst_vector_allows():
    for agents, reach in ((3, "these-adverse-labels"), (4, "all-menus")):
        source = {"agents": agents, "ambiguity": {**SUPPORT_ONLY, "partition": "fewest"}}
        assert bbmenu.repair(source, objective="cap").certificate.optimality.reach == reach


def test_four_labels_beat_the_least_cap_on_three_and_every_report_allows_for_it(run):
    assert bbmenu.verify(CLAIMS / "four-labels-menu.json").ok
    for command in (
        ["repair", SAMPLES / "closed-form.toml", "--objective", "cap"],
        ["frontier", "--payments", "6,0,0", "--eps", "0.2"],
    ):
        words = run(*command).words
        assert "among menus on these labels" in words and "least possible" not in words
    assert bbmenu.frontier(payments=[6, 0, 0], eps="0.2").reach == "these-labels"


@settings(max_examples=12)
@given(exposures, vectors(3).filter(any), st.none() | laws(3), st.sampled_from(["cap", "spread"]))
def test_no_other_choice_of_worst_labels_beats_a_wider_claim(eps, x, reference, objective):
    claim = repaired(contamination(eps, reference), x, objective=objective).certificate.optimality
    floors = floors_of(3, eps, reference)
    rivals = [
        generic_lp(floors, x, objective, adverse=a) for a in itertools.product(range(3), repeat=3)
    ]
    best = min(value for value in rivals if value is not None)
    assert claim.reach == "these-adverse-labels" or best == pytest.approx(claim.value)
    assert best <= claim.value + F(1, 10**6)


def test_a_claim_in_whole_units_names_what_was_rounded_down(run, put):
    assert (
        "Within a cap of 7,"
        in run("repair", SAMPLES / "closed-form.toml", "--cap", "7.5", "--unit", 1, "-o", "m").words
    )
    assert "within a cap of 7 " in run("verify", "m").words
    options = "--require-ir", "--objective", "cap", "--unit", 1
    for values, words in (
        ((20, "6.9", "6.9"), "with values rounded down"),
        (("14.9", "7.9", "7.9"), "exact before rounding"),
    ):
        assert (
            words
            in run(
                "repair",
                put("s.json", spec(contamination("0.2"), (6, 0, 0), values=values)),
                *options,
            ).words
        )
