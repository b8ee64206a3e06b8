"""Sheets that say more than their bids: opt-outs, examples, addresses, notes and typed lists."""

import pytest

import bbmenu
from bbmenu import InputError
from bbmenu.auctions.kinds import AUCTIONS
from bbmenu.base.errors import InputWarning
from bbmenu.readers.bids.options import SheetOptions
from bbmenu.readers.bids.people import read_people
from bbmenu.readers.text.source import Source
from readers.as_a_user import content_of, recorded, settle
from readers.test_accounting import ROOMS, bids, sheet

pytestmark = pytest.mark.filterwarnings("error::bbmenu.base.errors.InputWarning")

THE_TWO = {"ann": [40], "bob": [60]}


def beside(header, first, second):
    return f'name,bid,{header}\nann,40,"{first}"\nbob,60,"{second}"\n'


def people(text, kind="vickrey", agents=None):
    content = text if isinstance(text, bytes) else text.encode()
    return read_people(AUCTIONS[kind], Source("t", content), SheetOptions(), agents)


@pytest.mark.parametrize(
    "column",
    [
        ("Still interested?", "Yes", "No"),
        ("Are you still in?", "TRUE", "FALSE"),
        ("Do you want to take part this week?", "y", "No, sorry"),
        ("Do you still want the desk?", "Yes", "No"),
        ("Participating", "1", "0"),
        ("Toujours intéressé(e) ?", "Oui", "Non"),
        ("Opt out", "", "yes"),
    ],
)
@pytest.mark.parametrize("agents", [None, ["ann", "bob"]])
def test_a_bid_from_somebody_who_is_out_is_refused(column, agents):
    with pytest.raises(InputError, match=r"t: cell C3 on line 3: .* Empty the bid"):
        bids(beside(*column), agents=agents)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_fix_for_an_opt_out_works(run, put, suffix):
    rows = [["Name", "Bid", "Still interested?"], ["ann", 40, "Yes"], ["bob", 60, "No"]]
    ran = settle(run, put, put(f"a.{suffix}", content_of(rows, suffix)), THE_TWO)
    assert ran.code == 2
    assert "C3" in ran.err
    rows[2][1] = None
    mended = put(f"b.{suffix}", content_of(rows, suffix))
    assert recorded(settle(run, put, mended, THE_TWO, "--allow-absent"))[0] == 40


def test_only_answers_that_count_are_looked_at():
    text = "name,bid,Still in?,note\nbob,5,No,make it 7\nann,40,Yes,\nbob,60,Yes,\ncy,,No,\n"
    assert bids(text, duplicates="last") == THE_TWO


@pytest.mark.parametrize(
    "column",
    [
        ("Still interested?", "Yes", "maybe"),
        ("Still interested?", "Yes", ""),
        ("Kommst du?", "ja", "nein"),
        ("Notes", "", "was 35 last time"),
        ("Notes", "", "make it 2 weeks"),
        ("Notes", "", "do not make it 35"),
        ("Anything else?", "", "I could go to $70"),
        ("Notes", "", "Example"),
        ("Notes", "", "actually make it 60"),
        ("Notes", "", "5"),
        ("Kommentar", "", "drar tillbaka mitt bud"),
        ("Uwagi", "", "\N{CROSS MARK}"),
    ],
)
def test_a_remark_that_may_be_harmless_gets_a_warning(column):
    with pytest.warns(InputWarning, match="t: cell C3 on line 3: .* read all the same"):
        assert bids(beside(*column)) == THE_TWO


def test_a_status_of_no_is_named_even_where_most_have_it():
    with pytest.warns(InputWarning, match='line 3, 4: "Active" says "FALSE"'):
        bids("name,bid,Active\nann,40,TRUE\nbob,60,FALSE\ncy,3,FALSE\n")


def test_somebody_who_is_out_may_bid_nothing():
    with pytest.warns(InputWarning, match="cell C3"):
        assert bids("name,bid,In?\nann,40,yes\nbob,0,no\n")["bob"] == [0]


@pytest.mark.parametrize(
    "column",
    [
        ("Still interested?", "Yes", "Yes"),
        ("Still interested?", "", ""),
        ("Opt out", "", "no"),
        ("Smoker", "no", "no"),
        ("Basis", "a month", "a month"),
        ("Kontakt", "ann@x.org", "+44 7700 900123"),
        ("Department", "Sales", "Stores"),
        ("Phone", "900123", "900456"),
        ("Address", "12 High Street", "4 Europa Road"),
    ],
)
def test_a_harmless_remark_gets_no_word(column):
    assert bids(beside(*column)) == THE_TWO


@pytest.mark.parametrize("header", ["Notes", "Anything else?"])
@pytest.mark.parametrize("note", ["actually make it 35", "Sorry, I meant £35.50!", "plutôt 35 €"])
def test_a_note_that_asks_for_another_bid_is_refused(header, note):
    with pytest.raises(InputError, match=r"t: cell C3 on line 3: .* Write the amount that counts"):
        bids(beside(header, "", note))


def test_remarks_are_found_in_other_layouts():
    long = "name,room,bid,note\nann,attic,9,\nann,den,2,make it 3\n"
    with pytest.raises(InputError, match="cell D3"):
        bids(long, **ROOMS)
    with pytest.raises(InputError, match="cell E3"):
        people("bidder,A,B,price,Still in?\nann,x,,9,yes\nbob,,x,6,no\n", "combinatorial")


@pytest.mark.parametrize(
    "name", ["Example: Jane Doe", "e.g. Jane", "Jane (sample)", "EXAMPLE", "Beispiel - Erika"]
)
@pytest.mark.parametrize("agents", [None, ["ann", "bob"]])
def test_an_example_is_left_out_and_listed(name, agents):
    found = sheet(f"name,bid\n{name},100\nann,40\nbob,60\n", agents=agents)
    assert found.everybody == ["ann", "bob"]
    assert "Left out line 2: it is an example." in found.notes


def test_a_template_with_only_its_example_filled_in_is_a_roster():
    found = people("name,attic,den\nExample: Jane,100,50\nann,,\nbob,,\n", "assignment")
    assert (found.names, found.columns, found.amounts) == (["ann", "bob"], ["attic", "den"], [])
    assert 'Left out "Example: Jane": it is an example.' in found.notes


@pytest.mark.parametrize("name", ["Jane Doe", "Example Corp", "Jo Sample"])
def test_a_name_that_may_be_an_example_counts_with_a_warning(name):
    with pytest.warns(InputWarning, match="sounds like an example"):
        assert bids(f"name,bid\n{name},100\nann,40\n", agents=None)[name] == [100]


def test_a_member_may_be_called_example():
    assert bids("name,bid\nExample,9\n", agents=["Example"]) == {"Example": [9]}


def with_one_address(first, second, bid="40"):
    return f"Email,Name,Bid\na@x.org,{first},{bid}\nb@x.org,Bob,{bid}\nA@x.org,{second},{bid}\n"


@pytest.mark.parametrize("other", ["Jon", "John Lee", "J. Lee", "Lee Jon", "Jón Lee"])
@pytest.mark.parametrize("bid", ["40", ""])
def test_two_spellings_beside_one_address_are_refused(other, bid):
    with pytest.raises(InputError, match=r't: cell A4 on line 4: .* "Jon Lee" on line 2. Spell'):
        people(with_one_address("Jon Lee", other, bid))


def test_two_spellings_are_refused_in_a_roster_and_among_bundles():
    with pytest.raises(InputError, match="t: cell B3"):
        people("Name,Email\nAnn,a@x.org\nAnne,a@x.org\n")
    with pytest.raises(InputError, match="t: cell B3"):
        people("Name,Email,goods,price\nAnn,a@x.org,A,9\nAnne,a@x.org,B,6\n", "combinatorial")


@pytest.mark.parametrize("pair", [("Ann Lee", "Dan Lee"), ("Maria", "Mario"), ("Lab 1", "Lab 12")])
def test_two_people_may_share_an_address(pair):
    with pytest.warns(InputWarning, match="have one address"):
        assert len(people(with_one_address(*pair)).names) == 3


def test_known_members_may_be_alike_and_share_an_address():
    members = ["Ann", "Bob", "Anne"]
    assert people(with_one_address("Ann", "Anne"), agents=members).names == members


@pytest.mark.parametrize(
    "text",
    [
        "ann 40\nbob 60\n",
        "1. ann - 40\n2. bob - 60\n",
        "Bids\n1) ann $40\n2) bob $60\n",
        "- ann bids 40\n- bob 60.00\n",
        "ann 40 €\nbob 60,00 €\n",
    ],
)
def test_a_typed_list_holds_bids(text):
    found = people(text)
    assert (found.names, found.amounts) == (["ann", "bob"], [40, 60])
    assert bids(text) == THE_TWO


@pytest.mark.parametrize("line", ["cy 30 or so", "cy 700 300", "week 12", "cy"])
def test_a_line_of_a_typed_list_that_is_no_bid_is_refused(line):
    with pytest.raises(InputError, match=r"t: line 3: .* Write it like ann: 40"):
        people(f"ann 40\nbob 60\n{line}\n")


@pytest.mark.parametrize(
    "names", [["Flat 12", "House 7"], ["Lab 4", "Lab 9", "Lab 2"], ["Studio 54", "Ann", "Bob"]]
)
def test_numbered_names_stay_names(names):
    assert people("\n".join(names)).names == names
    assert people("".join(f"{name},40\n" for name in names)).names == names


@pytest.mark.parametrize(
    "text",
    [
        "Ann (40)\nBob (60)\n",
        "Ann 1\nBob 2\nCy 3\n",
        "Ann 07700900123\nBob 07700900456\n",
        "Ann 40,50\nBob 60,20\n",
    ],
)
def test_names_that_may_hold_bids_get_a_warning(text):
    with pytest.warns(InputWarning, match="were read as names, with their numbers"):
        assert people(text).names[0].startswith("Ann ")


def test_the_numbers_of_a_list_are_no_part_of_a_name():
    assert people("1. Ann\n2. Bob\n").names == ["Ann", "Bob"]


@pytest.mark.parametrize(
    "headers",
    [
        "Last week bid,This week",
        "Bid (last week),Now",
        "Previous bid,March",
        "March bid,This month",
    ],
)
def test_an_earlier_bid_beside_another_column_is_a_question(headers):
    text = f"Name,{headers}\nann,5,40\nbob,7,60\n"
    with pytest.raises(InputError, match=r"t: cell B1 on line 1: the bids could be under"):
        bids(text)
    with pytest.warns(InputWarning, match="holds numbers, and was passed over"):
        assert bids(text, bid_columns=["3"]) == THE_TWO


def test_an_earlier_price_of_bundles_is_a_question_too():
    with pytest.raises(InputError, match="the bids could be under"):
        people("name,goods,Old price,Now\nann,A,5,40\nbob,B,7,60\n", "combinatorial")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Name,Last bid\nann,40\nbob,60\n", "may be an earlier auction's"),
        ("Name,Bid,This week\nann,40,5\nbob,60,7\n", '"This week" holds numbers'),
        ("Name,Bid this week,Last week\nann,40,5\nbob,60,7\n", '"Last week" holds numbers'),
    ],
)
def test_bids_that_may_well_be_the_present_ones_get_a_warning(text, said):
    with pytest.warns(InputWarning, match=said):
        assert bids(text) == THE_TWO


@pytest.mark.parametrize("headers", ["Prénom;Commentaire", "Votre prénom;Ville", "Pseudo;Remarque"])
def test_a_form_with_first_names_and_comments_is_read(headers):
    name, other = headers.split(";")
    text = f"Horodateur;{name};Votre offre (€);{other}\n"
    text += "25/03/2030 10:00:00;ann;40,00;n/a\n25/03/2030 10:01:00;bob;60;\n"
    assert bids(text, agents=None) == THE_TWO


@pytest.mark.parametrize("options", [{}, {"bid_column": "bid"}])
def test_settling_again_on_replaced_bids_says_that_they_do_not_count(tmp_path, put, options):
    folder = tmp_path / "desk"
    old = put("old.csv", "name,bid\nann,100\nbob,6\n")
    new = put("new.csv", "name,bid\nann,10\nbob,6\n")
    bbmenu.market_new(folder, auction="vickrey", agents="ann,bob", scheme="envy-free")
    bbmenu.market_settle(folder, bids=old)
    corrected = bbmenu.market_correct(folder, bids=new, reason="a typo")
    with pytest.warns(InputWarning, match=r"old\.csv: these bids do not count"):
        assert bbmenu.market_settle(folder, bids=old, **options).receipt == corrected.receipt
    assert not bbmenu.market_settle(folder, bids=new, **options).changed
    bbmenu.market_correct(folder, bids=old, reason="it was no typo")
    assert not bbmenu.market_settle(folder, bids=old, **options).changed


FOUR = "Member,Bid\nHana,75\nIgor,90\nJude,60\nKim,82\n"


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Anzahl,4", "number of bids above"),
        ("No. of bids,5", "sounds like a figure"),
        ('"""",95', "stand for the one above"),
        ("idem,95", "stand for the one above"),
    ],
)
def test_a_count_or_a_ditto_is_not_taken_for_a_member_in_silence(row, reason):
    with pytest.warns(InputWarning, match=reason):
        people(f"{FOUR}{row}\n")


@pytest.mark.parametrize(
    "text", [f"{FOUR}Lee,15\n", "name,bid\na,9\nb,6\nc,8\nd,3\n", "name,bid\na,9\nb,6\nc,2\n"]
)
def test_a_low_bid_is_no_count(text):
    assert len(people(text).names) == text.count("\n") - 1


@pytest.mark.parametrize("header", ["Bid тыс. руб.", "Oferta w tys. zł", "Gebot Tsd. Euro"])  # noqa: RUF001
def test_a_scale_that_is_cut_short_is_refused(header):
    with pytest.raises(InputError, match="gives a scale"):
        people(f"name,{header}\nann,5.5\nbob,7\n")


def test_a_later_rounds_amounts_are_not_dropped_in_silence():
    with pytest.warns(InputWarning, match='"2nd round" holds numbers'):
        people(beside("2nd round", 55, 61))


def test_an_empty_column_of_names_gives_way_to_a_filled_one():
    assert people("ID,Name,Your name,Bid\n1,,ann,40\n2,,bob,60\n").names == ["ann", "bob"]
