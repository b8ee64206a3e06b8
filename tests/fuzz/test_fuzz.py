"""Readers and the verifier on damaged input. `make fuzz` runs many more examples, unseeded."""

import contextlib
import copy
import csv
import io
import os
import tomllib
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bbmenu
from bbmenu.analysis.backtest.totals import backtest
from bbmenu.base.numerals import NumberError, shown
from bbmenu.base.scan import scan
from bbmenu.readers.bids.bundle_sheet import read_bundle_sheet
from bbmenu.readers.bids.cats import read_cats
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.sheet import read_bid_sheet
from bbmenu.readers.bids.sought import BidShape
from bbmenu.readers.logs.bid_log import read_bid_log
from bbmenu.readers.logs.layout import LogOptions
from bbmenu.readers.sheets.amounts import read_amounts
from bbmenu.readers.sheets.csv_sheet import CsvSheet
from bbmenu.readers.spec.state_table import read_table
from bbmenu.readers.spec.states import read_states
from bbmenu.readers.text.numbers import parse
from bbmenu.readers.text.source import Source
from bbmenu.records.written_out import written_out_data
from support import CYCLIC, SAMPLES, SUPPORT_ONLY, contamination, leaves, repaired, stored, weights

LONG = int(os.environ.get("BBMENU_FUZZ", 0))
fuzz = settings(max_examples=LONG or 150, derandomize=not LONG)
pytestmark = pytest.mark.filterwarnings("ignore::bbmenu.InputWarning")
refused = contextlib.suppress(bbmenu.InputError, bbmenu.Refusal)


def soup(*pieces, most=14):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


@fuzz
@given(
    soup(*"0159.,-+/e$()% '\u2212\u0663", "000", "999999") | st.text(max_size=8),
    st.sampled_from([None, ".", ","]),
)
def test_the_number_reader(text, mark):
    with contextlib.suppress(NumberError):
        value = parse(text, decimal=mark, percent=True)
        assert parse(shown(value)) == value


@fuzz
@given(st.lists(soup(*"01779.-/", "9" * 17, most=5), min_size=1, max_size=4))
def test_the_bulk_reader_agrees_with_the_careful_one(cells):
    vector = scan(",".join(cells).encode(), len(cells))
    assert vector is None or vector.tolist() == [parse(cell) for cell in cells]


cells = soup("1", "2", ".5", "x", ",", '"', '"a,b"', " ", "\n", ";", "é", most=3)
bodies = st.lists(st.tuples(cells, cells).map(",".join), max_size=4).map("\n".join)


@fuzz
@given(bodies)
def test_the_csv_reader_agrees_with_the_standard_one(body):
    with refused:
        sheet = CsvSheet("p,q\n" + body, lambda header: header in ("p", "q"), 99)
        records = csv.reader(io.StringIO(body), skipinitialspace=True)
        lines = [[cell.strip() for cell in [*row, "", ""]] for row in records]
        assert sheet.text([1, 0]) == [cell for row in lines if any(row) for cell in row[1::-1]]


@fuzz
@given(bodies, st.sampled_from(",;"))
def test_tables_and_logs(body, separator):
    def source(header):
        return Source("t", (header + body).replace(",", separator).encode())

    with refused:
        assert read_states(read_table(source("p,q\n"), "pq", None), "pq").payments.shape[1] == 2
    with refused:
        log = read_bid_log(source("auction,bid\n1,2\n"), LogOptions())
        assert backtest(log, [F(1, 2)]).revenue >= 0


@fuzz
@given(bodies, st.sampled_from(["", "name,bid\n", "x,1\n", "x,goods,bid\n"]), st.booleans())
def test_sheets_of_bids(body, header, has_agents):
    source, agents = Source("t", (header + body).encode()), ["x", "1", "2"] if has_agents else None
    for shape in BidShape:
        with refused:
            found = read_bid_sheet(source, shape, SheetOptions(), agents=agents)
            assert found is None or found.bids.shape == (len(found.names), len(found.columns))
    with refused:
        read_bundle_sheet(source, SheetOptions(), agents=agents)


@fuzz
@given(
    st.lists(soup(*"00159.,-$() e/\u20ac\uff11", "000", "9" * 9, most=6), min_size=1, max_size=4),
    st.sampled_from(".,"),
)
def test_amounts_by_shape_agree_with_amounts_one_by_one(cells, mark):
    sheet = CsvSheet("p|q\n" + "".join(f"x|{cell}\n" for cell in cells), "pq".__contains__, 9)
    with refused:
        (found,) = read_amounts(sheet, [1], mark)
        for cell, value, unread in zip(cells, found.values.tolist(), found.unread, strict=True):
            if unread:
                with pytest.raises(NumberError):
                    parse(cell.strip(), decimal=mark)
            else:
                assert value == parse(cell.strip(), decimal=mark)


@fuzz
@given(
    st.lists(
        soup("0 ", "1 ", "2 ", "3 ", "4.5 ", "-", "#", "#", "%", "goods ", "bids ", most=6),
        max_size=5,
    )
)
def test_the_cats_reader(lines):
    with refused:
        bids = read_cats(Source("t", "\n".join(["goods 2", "7 1 0 2 #", *lines]).encode()))
        assert all(bid.price >= 0 and bid.goods and set(bid.goods) <= {"0", "1"} for bid in bids)


JUNK = [
    None,
    True,
    0,
    1,
    -1,
    2,
    10**30,
    "0",
    "-1",
    "1/3",
    "1e400",
    "",
    "x",
    "\ud800",
    [],
    {},
    [[]],
    [0],
    ["1"] * 3,
    [["1"] * 3],
    {"x": 1},
    {"shape": [1, 3], "denominator": "2", "packed": "1,2,3"},
    {"shape": [], "denominator": "1", "packed": "1"},
]


@st.composite
def damaged(draw, documents):
    """One of the documents, with up to three of its parts removed, repeated or replaced."""
    document = copy.deepcopy(draw(st.sampled_from(documents)))
    for _ in range(draw(st.integers(1, 3))):
        paths = [path for path, _ in leaves(document)]
        if not paths:
            break
        path, holder = draw(st.sampled_from(paths)), document
        *parents, last = path[: max(1, len(path) - draw(st.sampled_from([0, 0, 0, 1, 1, 2, 3])))]
        for key in parents:
            holder = holder[key]
        action = draw(st.integers(0, 5))
        if action == 0:
            del holder[last]
        elif action == 1 and isinstance(holder, list):
            holder.append(copy.deepcopy(holder[last]))
        else:
            holder[last] = copy.deepcopy(draw(st.sampled_from(JUNK)))
    return document


SPECS = [
    tomllib.loads(path.read_text(), parse_float=str) for path in sorted(SAMPLES.glob("*.toml"))
]
MENUS = [
    stored(repaired(ambiguity, (6, 0, 0), values=(9, 0, 0), **options))
    for ambiguity in (
        contamination("0.1"),
        weights(CYCLIC),
        {**SUPPORT_ONLY, "partition": "fewest"},
    )
    for options in ({"unit": 1}, {"objective": "cap"}, {"cap": 7})
] + [
    stored(bbmenu.repair(SAMPLES / f"{name}.toml"))
    for name in ("co-op", "first-price", "vickrey", "alpha-maxmin")
]
WRITTEN = [written_out_data(*bbmenu.show(menu).selection()) for menu in MENUS]


@fuzz
@given(
    damaged(SPECS),
    st.sampled_from([{}, {"objective": "cap"}, {"cap": 9}, {"unit": 1, "require_ir": True}]),
)
def test_whatever_is_repaired_verifies(source, options):
    with refused:
        menu = bbmenu.repair(source, **options)
        try:
            assert bbmenu.verify(menu, source).ok
        except bbmenu.InputError as error:
            pytest.fail(str(error))


@fuzz
@given(damaged(MENUS) | damaged(WRITTEN))
def test_whatever_verifies_balances(menu):
    with refused:
        verdict = bbmenu.verify(menu)
        written = written_out_data(*bbmenu.show(menu).selection())
        sums = [
            sum(map(F, rule)) for state in written["states"] for rule in state["rules"].values()
        ]
        assert not (verdict.ok and any(sums)) or "imbalance" in verdict.verdict
