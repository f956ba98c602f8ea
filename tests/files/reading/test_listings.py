"""Tables of items and lists of bidders, as people paste them."""

import ast
import re
from decimal import Decimal

import pytest

from bidladder.files.reading.findings import Unsettled
from bidladder.files.reading.listings import parse_bidders, parse_items
from bidladder.files.reading.options import options_from_flags
from bidladder.files.reading.source import Source


def read(parse, text, **flags):
    source = Source("pasted", text.encode(), options_from_flags(**flags))
    return parse(source), list(source.findings.notes)


def answer(note):
    ((setting,),) = (each.settings for each in note.choices)
    return {setting.option: [setting.value]}


@pytest.mark.parametrize("header", ["name,description,link", "Title,Description,URL"])
def test_description_and_link_beside_a_name(header):
    text = f'lot,{header}\n1,Mill,"Stone built.\nNeeds a roof.",https://example.org/1\n2,Barn,,\n'
    (mill, barn), notes = read(parse_items, text)
    assert (mill.name, mill.description) == ("Mill", "Stone built.\nNeeds a roof.")
    assert mill.link == "https://example.org/1"
    assert (barn.description, barn.link, notes) == (None, None, [])


def test_description_alone_is_the_name():
    (item,), notes = read(parse_items, "item,description\nA,Mill\n")
    assert (item.name, item.description, notes) == ("Mill", None, [])


def test_description_stays_the_name_beside_a_lot_name_until_that_is_chosen():
    text = "lot,lot name,description\n1,Mill,Stone built\n"
    (item,), (note,) = read(parse_items, text)
    assert item.name == "Stone built"
    (item,), notes = read(parse_items, text, **answer(note))
    assert (item.name, item.description, notes) == ("Mill", "Stone built", [])


def test_any_column_can_be_named_as_the_description():
    (item,), _ = read(parse_items, "item,Details\nA,Old\n", column=["description=Details"])
    assert (item.name, item.description) == (None, "Old")


@pytest.mark.parametrize(
    ("description", "link"),
    [("", "see brochure"), ("", "javascript:alert(1)"), ("x" * 2001, ""), ("#REF!", "")],
    ids=["words", "script", "long", "error"],
)
def test_unfit_detail_is_left_out_with_a_note(description, link):
    (item,), (note,) = read(parse_items, f"item,name,description,link\nA,Mill,{description},{link}")
    assert (item.description, item.link) == (None, None)
    assert "item A" in note.text and note.text.endswith("left out")


def test_item_described_as_withdrawn_is_still_queried():
    with pytest.raises(Unsettled, match="says 'Withdrawn'"):
        read(parse_items, "item,name,description\nA,Mill,Withdrawn\nB,Barn,Dry\n")


@pytest.mark.parametrize(
    "column", ["guide price\n1200", "Estimate\n1200", "Value (EUR)\n1200", "Last year\n£1200"]
)
@pytest.mark.parametrize(
    ("direction", "bound", "effect"),
    [("sell", "reserve", "the reserves are 0"), ("buy", "ceiling", "there are no ceilings")],
)
def test_unused_money_is_offered_as_the_bound(column, direction, bound, effect):
    text = "item,name,{}\nA,Mill,{}\n".format(*column.split("\n"))
    (item,), (note,) = read(parse_items, text, direction=direction)
    assert not getattr(item, bound) and note.text.endswith(effect)
    (item,), notes = read(parse_items, text, direction=direction, **answer(note))
    assert (getattr(item, bound), notes) == (Decimal(1200), [])


@pytest.mark.parametrize(
    "text", ["item,reserve,estimate\nA,5,9", "item,acres\nA,12", "item,guide\nA,Ann"]
)
def test_other_unused_columns_say_nothing_of_reserves(text):
    _, (note,) = read(parse_items, text)
    assert note.text.endswith("is not used") and not note.choices


@pytest.mark.parametrize("firm", ["Smith, Jones & Co", "Acme, Inc.", "Ash, Elm, Oak and Partners"])
@pytest.mark.parametrize(
    "pattern", ["{}", "{}\nAsh", "Ash\n{}\nElm", "Ash\r\n\r\n{}\r\n", "{}\nTeam\nAsh", "{0}\nX{0}"]
)
def test_firm_with_a_comma_is_one_bidder(firm, pattern):
    text = pattern.format(firm)
    bidders, notes = read(parse_bidders, text)
    assert ([each.id for each in bidders], notes) == (list(filter(None, text.splitlines())), [])


def test_firm_with_a_comma_under_a_header():
    bidders, _ = read(parse_bidders, "Tender list, spring\nBidders\nSmith, Jones & Co\nAsh\n")
    assert [each.id for each in bidders] == ["Smith, Jones & Co", "Ash"]


def test_other_names_with_commas_are_read_whole_with_a_note():
    bidders, (note,) = read(parse_bidders, "Doe, Jane\nRoe, Richard\n")
    assert [each.id for each in bidders] == ["Doe, Jane", "Roe, Richard"]
    assert "each read as one name" in note.text


@pytest.mark.parametrize(
    "text",
    [
        *("Ash, Elm, Oak", "Ash Ltd, Elm Ltd", "Ash, 5\nElm, 7", "Ash & Co, 10%\nElm"),
        *("Ash,Leeds\nElm,York", "Ash, ash@example.org\nElm"),
    ],
)
def test_several_cells_are_not_taken_for_a_name(text):
    with pytest.raises(Unsettled, match="one bidder on each line"):
        read(parse_bidders, text)


def test_no_text_of_the_reader_names_a_flag(root):
    """The command adds its flags to a finding's choices. The web app shows buttons instead."""
    named = []
    for file in (root / "files" / "reading").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = (n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings)
        named += [(file.name, t) for t in texts if re.search(r"(^|\s)--([a-z]|$)", str(t))]
    assert named == [("findings.py", "--")]


@pytest.mark.parametrize("mark", ["\t", ";"])
def test_table_with_unknown_headings_is_queried_and_not_glued_into_a_list(mark):
    text = "Site|Reserve\nHQ|500\nLab|300\n".replace("|", mark)
    with pytest.raises(Unsettled) as raised:
        read(parse_items, text)
    (question,) = raised.value.findings
    (setting,) = question.choices[0].settings
    items, _ = read(parse_items, text, **{setting.option: [setting.value]})
    assert [(item.id, item.reserve) for item in items] == [("HQ", 500), ("Lab", 300)]
