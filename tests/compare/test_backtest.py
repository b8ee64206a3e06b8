from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bbmenu
from bbmenu.compare.redistribution import bailey_cavallo, rebates, worst_case_optimal
from bbmenu.model.exact import Exact
from support import auction, contamination, vectors

LOG = "auction,bidder,bid\nx,ann,9\ny,ann,4\nx,bob,2\nx,cy,1\nx,bob,6\n"


def test_one_auction_under_every_scheme(put):
    result = bbmenu.backtest(put("log.csv", LOG), eps=["0.1"])
    assert (result.auctions, result.skipped, result.superseded_bids, result.revenue) == (1, 1, 1, 6)
    table = [(row.kept, row.cap, row.above_value) for row in result.schemes]
    assert table == [
        (6, 6, 0),
        (F(10, 3), F(17, 3), 0),
        (F(10, 3), F(17, 3), 0),
        (0, 6, 0),
        (0, 20, 1),
    ]
    assert rebates(Exact.rows([[9, 6, 1]]), bailey_cavallo(3)).tolist() == [F(1, 3), F(1, 3), 2]


@given(st.integers(2, 8).flatmap(vectors))
def test_worst_case_optimal_rebates_keep_their_guarantee(bids):
    n, bids = len(bids), sorted(bids, reverse=True)
    back = rebates(Exact.rows([bids]), worst_case_optimal(n))
    assert back.smallest() >= 0
    assert 0 <= bids[1] - back.total() <= bids[1] * F(n - 1, 2 ** (n - 1) - 1)


@pytest.mark.parametrize("n", [2, 3, 4, 6])
def test_the_least_cap_row_is_what_repair_builds(put, n):
    bids = list(range(1, n + 1))
    log = put("log.csv", "auction,bid\n" + "".join(f"a,{bid}\n" for bid in bids))
    for row in bbmenu.backtest(log, eps=["0.05", "0.6", 1]).schemes[4:]:
        certificate = bbmenu.repair(
            auction(contamination(row.exposure), n, bids=bids), objective="cap"
        ).certificate
        assert (row.cap, row.above_value) == (
            certificate.cap.value,
            certificate.participation.states_above_value,
        )


def test_unusable_rows_are_reported(run, put):
    put("log.csv", LOG + "x,di,n/a\nx,ed,\n,fay,3\nx,gus,-1\nx,hal,1,2\n")
    ran = run("backtest", "log.csv", "--format", "json")
    assert (ran.json["unusable_rows"], ran.json["revenue"]) == (5, "6")
    assert "On line 7, the bid is not a number" in run("backtest", "log.csv").words


def test_a_no_break_space_does_not_split_an_auction(put):
    assert bbmenu.backtest(put("log.csv", "auction,bid\nlot 1,5\nlot\u00a01,3\n")).revenue == 3


def test_an_unclear_bid_or_column_stops_the_run(run, put):
    put("log.csv", 'auction,bid\nx,"1,234"\nx,"2,345"\n')
    assert "line 2" in run("backtest", "log.csv").err
    assert (
        run("backtest", "log.csv", "--decimal", ".", "--format", "json").json["revenue"] == "1234"
    )
    assert "Did you mean `bid`?" in run("backtest", "log.csv", "--bid-column", "bids").err


def test_timber_log(data):
    result = bbmenu.backtest(
        data / "timber-bids.csv", auction_column="auctionid", bid_column="actual_bid"
    )
    assert (result.auctions, result.skipped, result.revenue) == (16_469, 0, 204_395_965_652)
