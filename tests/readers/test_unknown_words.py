"""Sheets in words that the reader does not know. What it cannot explain gets a warning."""

import io
import re

import openpyxl
import pytest

from bbmenu import InputError
from bbmenu.base.errors import InputWarning
from readers.test_accounting import ROOMS, bids
from readers.test_remarks import THE_TWO, beside, people

pytestmark = pytest.mark.filterwarnings("error::bbmenu.base.errors.InputWarning")


def test_the_bid_with_an_unusual_basis_is_named():
    text = "name,bid,VAT\nann,42,incl\nbob,39,plus VAT\ncy,45,incl\n"
    with pytest.warns(InputWarning, match=r'C3 on line 3: "VAT" says "plus VAT", [^.]*\. If such'):
        bids(text)


def test_each_no_is_named_even_where_most_say_no():
    with pytest.warns(InputWarning, match='C3 on line 3: "Kommst du" says "nein".* also line 4'):
        bids("name,bid,Kommst du\nann,42,ja\nbob,39,nein\ncy,45,nein\n")


def test_a_word_that_takes_a_bid_back_gets_one_warning():
    with pytest.warns(InputWarning) as caught:
        bids(beside("Notes", "", "withdrawn"))
    assert len(caught) == 1


@pytest.mark.parametrize("header", ["Ilość", "Delivery", "Reserve"])
def test_other_numbers_get_a_warning_until_the_bids_are_named(header):
    with pytest.warns(InputWarning, match=f'"{header}" holds numbers'):
        assert bids(beside(header, 2, 7)) == THE_TWO
    assert bids(beside(header, 2, 7), bid_columns=["bid"]) == THE_TWO


THREE = "Namn,Bud (kr)\nÅsa,1500\nBjörn,1800\nNils,1650\n"


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Utropspris,1510", "sounds like a figure"),
        ("Alaraja:,1510", "holds a mark"),
        ("Startbud,1510", "repeats a word of the bids' header"),
        ("Korkein,1800", "repeats the highest or the lowest"),
        ("Alin,1500", "repeats the highest or the lowest"),
        ("Alaraja,1000", "rounder than all other bids"),
        ("Katto,2000", "rounder than all other bids"),
    ],
)
def test_a_last_row_that_may_be_a_figure_gets_a_warning(row, reason):
    with pytest.warns(InputWarning, match=f"line 5: .* {reason}"):
        assert len(people(f"{THREE}{row}\n").names) == 4


@pytest.mark.parametrize(
    "text",
    [
        f"{THREE}Eva,1610\n",
        f"{THREE}Eva,1200\n",
        "name,bid\nann,50\nbob,65\ncy,45\ndee,40\n",
        "name,bid\nann,55\nbob,65\ncy,45\ndee,50\n",
        "name,bid\nann,55\nbob,55\ncy,45\ndee,55\n",
        "name,Bid\nAbid,9\nUbid,6\nObid,2\ndee,5\n",
    ],
)
def test_an_ordinary_last_row_gets_none(text):
    assert len(people(text).names) == 4


@pytest.mark.parametrize(
    ("amounts", "reason"),
    [
        ((70, 90, 61), "holds the sum of the others"),
        ((50, 50, 50), "everybody has the same amount"),
        ((3, 4, 2), "far below the others"),
    ],
)
def test_a_column_that_may_be_no_item_gets_a_warning(amounts, reason):
    text = "name,sea,hills,Muu\nann,50,20,{}\nbob,10,80,{}\ncy,30,31,{}\n".format(*amounts)
    with pytest.warns(InputWarning, match=f'"Muu" counts as an item, though .*{reason}'):
        assert people(text, "vote").columns == ["sea", "hills", "Muu"]


@pytest.mark.parametrize("room", ["Moyenne", "Open plan"])
def test_an_item_between_two_others_may_be_called_like_a_figure(room):
    down = f"Chambre,Léa,Hugo\nGrande,600,640\n{room},510,480\nPetite,400,380\nTotal,1510,1500\n"
    across = f"Nom,Grande,{room},Total,Petite\nLéa,600,510,1110,400\nHugo,640,480,1120,380\n"
    for text in (down, across):
        assert people(text, "vote").columns == ["Grande", room, "Petite"]


@pytest.mark.parametrize("header", ["Phone", "Average"])
def test_another_such_column_between_items_is_passed_over_with_a_warning(header):
    with pytest.warns(InputWarning, match=f'"{header}" holds numbers'):
        found = people(f"name,a,{header},Total so far,b\nann,6,5,11,4\nbob,7,3,10,4\n", "vote")
    assert found.columns == ["a", "b"]


def test_at_the_edge_it_is_passed_over_with_a_warning():
    with pytest.warns(InputWarning, match='"Moyenne" holds numbers'):
        found = people("ID,Nom,Grande,Petite,Moyenne\n7,Léa,6,4,5\n9,Hugo,7,3,4\n", "vote")
    assert found.columns == ["Grande", "Petite"]


def test_an_unknown_word_beside_a_currency_may_be_a_scale():
    with pytest.warns(InputWarning, match=r"B1 on line 1: .* may give a scale"):
        people("Ad,Teklif (bin TL)\nAyşe,12\nCan,15\n")
    assert people("name,Bid (in EUR)\nann,12\nbob,15\n").amounts == [12, 15]


def test_a_currency_in_wide_brackets_shows_the_decimal_mark():
    text = '氏名,入札額\uff08円\uff09\n田中,"12,000"\n佐藤,"9,500"\n'
    assert people(text).amounts == [12000, 9500]


def test_an_anonymous_form_is_read_by_its_question():
    text = "ID,Email,Name,Who are you?,Bid\n1,anonymous,,ann,40\n2,anonymous,,bob,60\n"
    assert people(text).names == ["ann", "bob"]
    with pytest.raises(InputError, match="this bid has no name"):
        people("Name,Bid\n,40\n,60\n")


def test_a_surveymonkey_export_has_two_headers():
    text = "Respondent ID,Your name,What is each worth?,\n,Open-Ended Response,attic,den\n"
    found = people(f"{text}118,ann,50,40\n119,bob,45,30\n", "assignment")
    assert (found.names, found.columns) == (["ann", "bob"], ["attic", "den"])


def test_sellers_are_known_in_dutch():
    assert people("Naam;Kant;Prijs\nJan;verkoop;12\nPiet;koop;15\n", "double").sellers == ["Jan"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Viime vuosi,1510", "reads like a phrase"),
        ("Eva (sen),1510", "holds a mark"),
        ("Eva withdrew,1510", "sounds like a note"),
        ("Nils B,1510", "much like an earlier one"),
        ("Korotus,55", "far below all others"),
        ("Eva,15100", "far above all others"),
        ("Kiitos,", "holds no bid"),
    ],
)
def test_a_row_unlike_the_others_gets_a_warning_wherever_it_stands(row, reason):
    with pytest.warns(InputWarning, match=f"line 5: .* {reason}"):
        assert len(people(f"{THREE}{row}\nOle,1720\n").names) == 5


def test_a_first_row_may_be_a_limit_too():
    with pytest.warns(InputWarning, match="line 2: .* rounder than all other bids"):
        people("name,bid\nFloor,20\nAnn,45\nBob,38\nCy,51\n")


def test_a_groups_own_way_of_writing_names_is_no_doubt():
    assert len(people("name,bid\nAnn (3a),45\nBob (1c),38\nAnna (2b),51\n").names) == 3


def test_a_total_that_adds_nothing_up_is_not_left_out_in_silence():
    with pytest.warns(InputWarning, match='A3 on line 3: "Sum" was left out'):
        people("name,bid\nAnn,45\nSum,58\nCy,51\n")
    parts = "name,bid\nAnn,45\nSubtotal,45\nBob,5\nDee,9\nSubtotal,14\nCy,51\nAverage,27\n"
    assert people(parts).names == ["Ann", "Bob", "Dee", "Cy"]


def test_two_columns_that_may_name_the_members_get_a_warning():
    with pytest.warns(InputWarning, match='though "Name" may name them'):
        people("Team,Name,Bid\nRed,Ann,45\nBlue,Bob,58\n")


@pytest.mark.parametrize("corner", ["", "Pokój"])
def test_a_grid_that_may_be_the_other_way_round_gets_a_warning_whose_fix_works(corner):
    grid = "{},Ania,Bartek\nDuży,500,550\nMały,400,350\n"
    with pytest.warns(InputWarning, match="the other way round"):
        people(grid.format(corner), "assignment")
    assert people(grid.format("item"), "assignment").names == ["Ania", "Bartek"]
    assert people(grid.format("name"), "assignment").names == ["Duży", "Mały"]


def test_options_may_stand_down_the_sheet_beside_their_costs():
    with pytest.warns(InputWarning, match='"Cost" holds numbers'):
        found = people("Option,Cost,Ann,Bob\nSea,300,50,0\nHills,200,0,80\n", "vote")
    assert found.names == ["Ann", "Bob"]


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("assignment", "name,a,b\nann,1,2\nbob,2,1\n", "If they are ranks"),
        ("vote", "name,a,b,Tulot\nann,50,40,2500\nbob,55,35,3100\n", "far above the others"),
        ("multi-demand", "name,Cena,Sztuk\nann,50,2\nbob,70,1\n", "the value of a unit"),
        ("vickrey", "name,bid,Room\nann,45,attic\nbob,58,den\n", '"Room" says "attic"'),
        ("vickrey", "name,bid,Email\nann,45,a@x.org\nbob,58,moved\n", '"Email" says "moved"'),
    ],
)
def test_other_sheets_that_may_mean_something_else(kind, text, said):
    with pytest.warns(InputWarning, match=said):
        people(text, kind)


def test_a_total_is_found_above_what_is_worked_out_from_it():
    text = "Name,Bid\nAnn,400\nBob,260\nCy,520\nDee,380\nPledged,1560\nShortfall,240\n"
    with pytest.warns(InputWarning, match='line 6: "Pledged", "Shortfall" counts .* the sum'):
        people(text)


def test_a_doubtful_member_across_the_sheet_is_placed_by_her_column():
    with pytest.warns(InputWarning, match='column B: "Notaire:" counts'):
        people("item,Notaire:,ann,bob\nclock,4,5,6\nrug,2,3,1\n", "items")


@pytest.mark.parametrize("text", ["Maya  10:02 AM\n$60\nBen\nCy\n", "Maya\n60\nBen\n75\n"])
def test_an_amount_on_a_line_of_its_own_is_no_name(text):
    with pytest.raises(InputError, match=r"t: line 2: .* Write each bid on one line"):
        people(text)


def test_a_chat_that_is_mostly_talk_is_refused_by_its_line():
    talk = "2/5/30, 18:02 - Kate: bids please\n2/5/30, 18:03 - Al: ok\n2/5/30, 18:05 - Jo: 40\n"
    with pytest.raises(InputError, match=r"line 1: .* is not a name and an amount"):
        people(talk)


def test_amounts_that_cannot_be_read_do_not_pass_for_a_roster():
    with pytest.warns(InputWarning, match='B2 on line 2: "40%" is not a number, so no bids'):
        people("name,attic,den\nann,40%,60%\nbob,50%,50%\n", "assignment")


@pytest.mark.parametrize("text", ["Ann\nBob\nPlease reply\n", "Name,Flat\nAnn,4\nPlease reply,\n"])
def test_a_roster_may_hold_a_doubtful_name_too(text):
    with pytest.warns(InputWarning, match='"Please reply" counts as a member'):
        people(text)


def test_a_note_far_beside_a_title_starts_no_table():
    text = "Lab slots,,,,,,Slots,4\nGroup,1st,2nd\nImaging,280,150\nOptics,200,90\n"
    with pytest.warns(InputWarning, match="line 1: this row stands above the header"):
        assert people(text, "multi-demand").columns == ["1st", "2nd"]


def test_names_are_told_from_teams_and_telephones():
    assert people("Farm,Tel,Bid\nOak,01632 96001,5\nElm,01632 96002,6\n").names == ["Oak", "Elm"]
    text = "Name,Team,Bid\nAnn,Eng,5\nBob,Eng,6\nCy,Ops,8\n"
    with pytest.warns(InputWarning, match='though "Team" may name them'):
        assert people(text).names == ["Ann", "Bob", "Cy"]


@pytest.mark.parametrize("agents", [None, ["Om", "Sai", "Raj"]])
def test_a_comparison_of_quotes_is_told_to_keep_one_row(agents):
    with pytest.raises(InputError, match=r"(?i)keep (only )?the one row"):
        people("Particulars,Om,Sai,Raj\nSum asked,245,230,260\nWeeks,3,5,4\n", agents=agents)


def test_a_suggested_header_can_be_pasted_into_a_shell(run, put):
    form = put("form.csv", "Team,Your name,Bid\nRed,Ann,5\nBlue,Bob,6\n")
    assert "--name-column 'Your name'" in run("init", "--auction", "vickrey", "--from", form).err


@pytest.mark.parametrize("agents", [None, ["Ruth", "David"]])
def test_items_may_stand_after_their_numbers(agents):
    found = people("#,Item,Ruth,David\n1,desk,700,1100\n2,ring,1500,300\n", "items", agents)
    assert (found.names, found.columns) == (["Ruth", "David"], ["desk", "ring"])


def test_a_note_beside_an_item_gets_a_warning():
    text = "Room,Jo,Mo,{}\nattic,5,4,plus 40 for parking\nden,3,4,{}\n"
    for header, second in (("Notes", "sunny"), ("Muuta", "")):
        with pytest.warns(InputWarning, match=f'D2 on line 2: "{header}" says "plus 40'):
            people(text.format(header, second), "assignment")
    assert people(text.format("Where", "upstairs"), "assignment").names == ["Jo", "Mo"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,Osuus,a,b\nann,210,€300,€150\nbob,180,€100,€420\n", "shows no currency"),
        ("item,Osuus,ann,bob\na,210,€300,€150\nb,180,€100,€420\n", "shows no currency"),
        ("name,Osuus,a,b\nann,212,300,150\nbob,185,100,420\n", "alone are not round"),
    ],
)
def test_a_column_that_is_written_otherwise_than_the_bids_gets_a_warning(text, said):
    with pytest.warns(InputWarning, match=f'"Osuus" .*{said}'):
        people(text, "vote")


def test_a_chat_marks_a_sender_who_is_not_in_the_contacts():
    chat = (
        "[2/4/30, 9:00] ~\u202fTia Lu: 52\n[2/4/30, 9:05] \u202a+44\xa07700\xa0900123\u202c: 60\n"
    )
    assert people(chat).names == ["Tia Lu", "+44 7700 900123"]


@pytest.mark.parametrize("header", ["Medlemsnr", "Cheque No."])
def test_a_reference_number_gets_no_warning(header):
    assert bids(beside(header, 1004, 1917)) == THE_TWO


def test_a_total_beside_a_rate_is_offered_as_the_bids():
    with pytest.warns(InputWarning, match='"Total" may be the price.*bid_column="Total"'):
        bids("name,Price per hour,Total\nann,90,900\nbob,80,960\n")


def test_a_figure_above_a_header_in_unknown_words_does_not_hide_it():
    text = "Rent,4650\n\nRoom,Maya,Chris\nattic,1900,1750\nden,1500,1600\n"
    with pytest.warns(InputWarning, match="line 1: this row stands above the header"):
        assert people(text, "assignment").names == ["Maya", "Chris"]
    assert people("ann,50\nbob,NA,NA\ncy,40,30\n", "multi-demand", ["ann", "bob", "cy"]).amounts


@pytest.mark.parametrize(
    "text",
    [
        ",Item,Ruth,Dan\n,desk,900,1400\n,clock,200,650\n",
        "## Things\n\n| Item | Ruth | Dan |\n|---|--:|:-:|\n| desk | 9 | 14 |\n| clock | 2 | 6 |\n",
        "No,Item,Ruth,Dan\n1,desk,,\n2,clock,,\n",
        "N°,Objet,Ruth,Dan\n1,desk,9,14\n2,clock,2,6\n",
        "Item|Ruth|Dan\n--|--|--\n**desk**|9|14\nclock|2|6\n**Total**|**11**|**20**\n",
        "name,Worth [desk],Worth [clock],Notes,Total\nRuth,,,,\nDan,,,,\n",
    ],
)
def test_a_grid_with_margins_or_no_bids_yet_gives_its_members_and_items(text):
    found = people(text, "items")
    assert (found.names, found.columns) == (["Ruth", "Dan"], ["desk", "clock"])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,attic,den,correction\nann,7,3,-1\nbob,6,4,\n", '"correction" holds numbers'),
        ("name,attic,den last year\nann,7,3\nbob,6,4\n", "may be old amounts"),
    ],
)
def test_known_items_do_not_hide_other_amounts(text, said):
    with pytest.warns(InputWarning, match=said):
        bids(text, **ROOMS)


def test_a_blank_grid_may_describe_its_items():
    text = "Item,Size,Value,Ruth,Dan,Notes\ndesk,9,200,,,\nclock,2,100,,,\nTotal,,,,,\n"
    found = people(text, "items")
    assert (found.names, found.columns) == (["Ruth", "Dan"], ["desk", "clock"])


def test_a_note_that_most_share_is_still_a_note():
    with pytest.warns(InputWarning, match='says "bin raus"'):
        bids("name,bid,Hinweis\nann,4,bin raus\nbob,6,bin raus\ncy,5,\n")


def test_an_empty_column_of_notes_is_no_unit():
    text = "name,first,notes,second\nann,9,,5\nbob,6,,2\n"
    assert people(text, "multi-demand").amounts == [9, 5, 6, 2]


def test_a_line_of_spaces_is_no_name():
    assert people('Ann\n" "\nBob\n').names == ["Ann", "Bob"]


def test_a_tie_below_a_bid_of_nothing_is_no_sum():
    assert len(people("name,bid\na,0\nb,20\nc,20\nd,25\ne,15\n").names) == 5


def test_a_column_of_choices_holds_no_names():
    text = "Farm,Collect/deliver,Bid\nOak,c,5\nElm,d,6\nAsh,c,8\nYew,d,7\n"
    with pytest.warns(InputWarning, match='"Collect/deliver" says'):
        assert people(text).names == ["Oak", "Elm", "Ash", "Yew"]


def test_a_chat_names_all_its_unread_lines_at_once():
    with pytest.raises(InputError, match=r"line 2: .* Nor is line 4\."):
        people("ann: 4\nbob: 3 quid\ncy: 5\ndee: 6 or so\n")


def test_a_row_of_items_shows_its_currency_in_its_own_formats():
    book = openpyxl.Workbook()
    for row in (["Room", "Jo", "Mo"], ["attic", 90, 70], ["den", 50, 60], ["box", 40, 50]):
        book.active.append(row)
    for row in book.active["B2:C4"]:
        for cell in row:
            cell.number_format = '"$"#,##0'
    book.save(saved := io.BytesIO())
    assert people(saved.getvalue(), "assignment").columns == ["attic", "den", "box"]


def test_a_row_per_member_and_item_may_describe_the_item():
    text = "name,desk,floor,bid\nann,bay,3,40\nann,door,2,0\nbob,bay,3,35\nbob,door,2,5\n"
    found = people(text, "assignment")
    assert (found.columns, found.amounts) == (["bay", "door"], [40, 0, 35, 5])


def test_a_grid_of_one_item_gets_a_warning():
    with pytest.warns(InputWarning, match='"worth" was read as the only item'):
        people("name,worth\nann,4\nbob,6\n", "items")


@pytest.mark.parametrize("top", ["Name,July,,August", "Name,July,July,August"])
def test_a_header_of_two_rows_is_named_as_the_cause(top):
    with pytest.raises(InputError, match="line 1: the header takes two rows, with line 2"):
        people(f"{top}\n,v. 28,v. 29,v. 31\nann,30,35,15\nbob,20,25,40\n", "assignment")


@pytest.mark.parametrize(
    ("kind", "text", "confirming"),
    [
        ("items", "Item,Valuer,Orla\ndesk,9,8\nrug,4,5\n", ["--agents", "Valuer,Orla"]),
        ("vote", "name,Osuus,sea\nann,9,8\nbob,4,5\n", ["--options", "Osuus,sea"]),
    ],
)
def test_columns_that_only_hold_numbers_get_a_warning_until_named(run, put, kind, text, confirming):
    command = "init", "--auction", kind, "--scheme", "sink", "--from", put("grid.csv", text)
    said = f"only because those columns hold numbers. Delete any .* give {confirming[0]}"
    assert re.search(said, run(*command).err)
    assert "only because" not in run(*command, *confirming).err


@pytest.mark.parametrize(
    "text", ["name,attic,den\nann,9,1\nbob,4,6\n", "name,Q [attic],Q [den]\nann,9,8\nbob,4,5\n"]
)
def test_one_rent_or_a_forms_grid_shows_the_items(text):
    assert people(text, "assignment").guessed is None


def test_an_item_that_nobody_bids_for_gets_a_warning():
    with pytest.warns(InputWarning, match='"Off by" counts .* everybody has 0'):
        people("name,a,b,Off by\nann,9,8,0\nbob,4,5,0\n", "assignment")


ESTATE = "{},Ida,Lars,Til\nstol,9,12,Lars\nur,5,4,Ida\n"


def test_a_column_of_winners_does_not_hide_the_members_in_the_header():
    with pytest.raises(InputError, match="If the members stand in the header, head the column"):
        people(ESTATE.format("Genstand"), "items")
    assert people(ESTATE.format("item"), "items").names == ["Ida", "Lars"]
    assert people(ESTATE.format("Genstand"), "items", ["Ida", "Lars"]).columns == ["stol", "ur"]


def test_naming_a_column_does_not_show_which_way_round_a_grid_is(run, put):
    grid = put("grid.csv", ESTATE.format("Genstand"))
    ran = run("init", "--auction", "items", "--from", grid, "--name-column", "Genstand")
    assert "write `item` in that cell, and drop --name-column" in ran.err


def test_one_row_of_quotes_may_be_labelled_like_a_header():
    assert people("Scope,Acme,Blue,Cox\nTOTAL BID,147,141,153\n").names == ["Acme", "Blue", "Cox"]


def test_a_first_message_with_no_figure_is_not_dropped_in_silence():
    with pytest.warns(InputWarning, match='line 1: "Ida: sixty" was passed over'):
        people("Ida: sixty\nJon: 55\nKim: 40\n")
    assert people("Bids for the desk\nJon: 55\nKim: 40\n").names == ["Jon", "Kim"]


def test_a_bid_far_too_short_shows_that_it_ran_into_the_next_column():
    with pytest.raises(InputError, match="B3 on line 3: 1,200 could be one amount"):
        bids("name,bid,Flat\nann,950,101\nbob,1,200\ncy,875,305\n")
    assert bids("name,bid,Flat\nann,950,101\nbob,80,200\ncy,875,305\n")["bob"] == [80]


def test_words_among_dates_get_a_warning():
    with pytest.warns(InputWarning, match='"Received" says "too late"'):
        bids(beside("Received", "3 May 2030", "too late"))


def test_a_sign_of_two_characters_is_no_scale():
    assert people("name,Bid (R$)\nann,12\nbob,15\n").amounts == [12, 15]
