"""What a workbook knows beyond its values, in each format that can hold it."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from bidladder.files.reading.findings import Unsettled
from bidladder.files.reading.listings import parse_items
from support.spreadsheets import (
    WORKBOOKS,
    Page,
    Shown,
    answer,
    bids,
    read,
    sources,
    stop,
    to_html,
    to_markdown,
    to_xlsx,
)

HEAD = ["Bidder", "Lots", "Amount"]
ROWS = [HEAD, ["Ash", 1, 100], ["Ash", 2, 90], ["Dune", 1, 500]]
TAB = [["Lot", "Ash", "Dune"], [1, 100, 500], [2, 90, None]]
ASH, BOTH = "Ash 1 100; Ash 2 90", "Ash 1 100; Ash 2 90; Dune 1 500"


def struck(value):
    return Shown(value, struck=True)


@pytest.mark.parametrize("write", [*WORKBOOKS, to_html])
@pytest.mark.parametrize("page", [Page(ROWS, hidden_rows=[3]), Page(TAB, hidden_columns=[2])])
def test_hidden_bid_is_neither_counted_nor_dropped_unasked(write, page):
    assert answer(write(page), "hidden", "leave out") == bids(ASH)
    assert answer(write(page), "hidden", "count it") == bids(BOTH)


@pytest.mark.parametrize("write", [*WORKBOOKS, to_html, to_markdown])
@pytest.mark.parametrize(
    "rows",
    [
        [*ROWS[:3], ["Dune", 1, struck(500)]],
        [*ROWS[:3], [struck("Dune"), 1, 500]],
        [["Lot", "Ash", struck("Dune")], *TAB[1:]],
    ],
)
def test_struck_bid_is_neither_counted_nor_dropped_unasked(write, rows):
    assert answer(write(rows), "struck out", "leave out") == bids(ASH)
    assert answer(write(rows), "struck out", "count it") == bids(BOTH)


@pytest.mark.parametrize("write", WORKBOOKS)
class TestEachWorkbook:
    def test_hidden_sheet(self, write):
        own = [["Lot", "Price"], [1, 100], [2, 90]]
        sheets = {"Ash": own, "Elm": own[:1], "Dune": Page([own[0], [1, 500]], hidden=True)}
        sheets["Elm"] = [own[0], [3, 7]]
        assert answer(write(sheets), "hidden", "leave out") == bids(f"{ASH}; Elm 3 7")
        assert answer(write(sheets), "hidden", "count it") == bids(f"{BOTH}; Elm 3 7")

    def test_what_is_hidden_or_struck_but_no_bid_raises_no_question(self, write):
        rows = [
            [*HEAD, "Notes"],
            ["Ash", 1, 100, struck("call")],
            ["Ash", 2, 90],
            ["Total", None, 190],
        ]
        lists = Page([["North"], ["South"]], hidden=True)
        sheets = {"Bids": Page(rows, hidden_rows=[3], hidden_columns=[3]), "Lists": lists}
        assert read(write(sheets)) == bids(ASH)

    def test_struck_name_strikes_its_block(self, write):
        rows = [HEAD, [struck("Dune"), 1, 500], [None, 2, 500], ["Ash", 1, 100], [None, 2, 90]]
        for merges in ([], [(1, 0, 2, 0), (3, 0, 4, 0)]):
            assert read(write(Page(rows, merges=merges)), struck="skip") == bids(ASH)

    def test_hidden_column_of_amounts(self, write):
        page = Page([[*HEAD, "Offer"], ["Ash", 1, 7, 100], ["Ash", 2, 7, 90]], hidden_columns=[2])
        assert read(write(page), ignore=["Amount"]) == bids(ASH)
        assert "which holds the amount, is hidden" in stop(write(page))[0].text

    def test_percent_format(self, write):
        data = write([*ROWS[:3], ["Ash", "1+2", Shown(0.05, "0%")]])
        assert answer(data, "percentage, 5%", "take it off") == bids(f"{ASH}; Ash 1+2 180.5")

    def test_unit_that_a_format_writes_after_the_number(self, write):
        rows = [HEAD, ["Ash", 1, Shown(950, '0"k"')], ["Dune", 1, Shown(1.2, '0.0"m"')]]
        assert read(write(rows)) == bids("Ash 1 950000; Dune 1 1200000")
        assert (
            "percentage, 5%" in stop(write([*ROWS[:3], ["Ash", "1+2", Shown(5, '0"%"')]]))[0].text
        )

    def test_currency_formats(self, write):
        rows = [HEAD, ["Ash", 1, Shown(100, '"€"0')], ["Ash", 2, Shown(90, '"€"0')]]
        assert read(write(rows)) == bids(ASH)
        data = write([*rows, ["Dune", 1, Shown(1000, '"£"0')]])
        assert answer(data, "two currencies", "convert it: 0.5") == bids(BOTH)


@pytest.mark.parametrize(
    "code", ["#,##0.00\\ [$£-809]", '_-"£"* #,##0_-;\\-"£"* #,##0_-', "[$GBP] #,##0", "£#,##0"]
)
def test_excels_currency_codes(code):
    rows = [HEAD, ["Ash", 1, Shown(100, '0" €"')], ["Dune", 1, Shown(500, code)]]
    assert "in GBP" in stop(to_xlsx(rows))[0].text


def test_format_that_shows_thousands_changes_no_amount():
    assert read(to_xlsx([HEAD, ["Ash", 1, Shown(950000, '#,##0,"k"')]])) == ["Ash 1 950000"]


def test_dollars_of_two_countries():
    rows = [HEAD, ["Ash", 1, Shown(5, "[$$-409]0")], ["Dune", 1, Shown(6, "[$$-1009]0")]]
    assert "this is in CAD" in stop(to_xlsx(rows))[0].text


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_workbook_that_libreoffice_saved(form):
    """Ash bids in euros, and the last four rows are marked in four ways."""
    data = (Path(__file__).parent / f"saved/marked.{form}").read_bytes()
    causes = {each.place.rpartition(" ")[2]: each.text for each in stop(data)}
    expected = {"4": "hidden", "5": "struck out", "6": "partly struck", "7": "'Withdrawn by phone'"}
    assert causes.keys() == expected.keys()
    assert all(words in causes[row] for row, words in expected.items())
    assert read(data, skip=["4-7"]) == bids(ASH)


def test_html_tables_take_their_bidders_from_headings():
    own = to_html([["Lot", "Price"], [1, 100], [2, 90]]).decode()
    page = f"<h2>Ash</h2>{own}<h2>Dune</h2>{to_html([['Lot', 'Price'], [1, 500]]).decode()}"
    assert read(page) == bids(BOTH)
    assert "never closed" in stop(f"{page}<a <a ")[0].text


def test_partly_struck_amount_is_not_guessed_at():
    book = openpyxl.load_workbook(io.BytesIO(to_xlsx(ROWS)))
    book.active["C4"] = CellRichText(TextBlock(InlineFont(strike=True), "5"), "00")
    book.save(file := io.BytesIO())
    for data in (file.getvalue(), "Bidder|Lots|Amount\n-|-|-\nAsh|1|~~5~~00"):
        assert "partly struck out" in stop(data, struck="count")[0].text


def written_by_a_program(*rows, result=0):
    book = xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True})
    sheet, other = book.add_worksheet(), book.add_worksheet("Our rates")
    other.write("A1", 2)
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            is_formula = str(cell).startswith("=")
            sheet.write(top, left, cell, *[None, result] * is_formula)
    book.close()
    return file.getvalue()


@pytest.mark.parametrize(
    "formula",
    ["=C2*5", "=SUM(C2:C3)+310", "=ROUND($C$2*4.996,0)", "=1000*50%", "=250*'Our rates'!A1"],
)
def test_formula_never_calculated_is_offered_with_its_result(formula):
    rows = [*ROWS[:3], ["Dune", 1, formula]]
    for data in (to_xlsx({"Bids": rows, "Our rates": [[2]]}), written_by_a_program(*rows)):
        assert answer(data, "comes to 500", "calculate") == bids(BOTH)


@pytest.mark.parametrize("formula", ["=VLOOKUP(A4,X:Y,2)", "=C4+1", "=1/0", "=2^9", "=2**9", "=-"])
def test_formula_that_is_too_hard_stops_whatever_is_said(formula):
    data = written_by_a_program(*ROWS[:3], ["Dune", 1, formula])
    assert "recalculate it" in stop(data, formulas="calculate")[0].text


def test_stored_results_and_true_zeros_are_taken():
    assert read(written_by_a_program(*ROWS[:3], ["Dune", 1, "=X(1)"], result=500)) == bids(BOTH)
    assert read(written_by_a_program(*ROWS[:3], ["Dune", 1, "=C2*0"])) == bids(ASH)


def test_list_typed_as_a_formula_is_asked_about():
    data = written_by_a_program(*ROWS[:3], ["Dune", "=1+2", 500], result=3)
    assert answer(data, "made of a list", "as 1 and 2") == bids(f"{ASH}; Dune 1+2 500")


def test_hidden_item_is_asked_about():
    data = to_xlsx(Page([["Lot", "Reserve"], [1, 5], [2, 6]], hidden_rows=[2]))
    with pytest.raises(Unsettled, match="row 3: this is hidden"):
        parse_items(*sources(data))
    assert [item.id for item in parse_items(*sources(data, hidden="skip"))] == ["1"]


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, "")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.4", "a PDF"),
        (zipped("word/document.xml"), "a Word document"),
        (zipped("xl/workbook.bin"), "xlsb"),
        (zipped("ash.csv"), "unpack it"),
        (
            '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
            "2003",
        ),
        ('<?xml version="1.0"?><office:document><!DOCTYPE', "not a readable workbook"),
    ],
)
def test_other_format_is_named(data, kind):
    assert kind in stop(data)[0].text


def test_markdown_with_prose_and_emphasis():
    text = "# Sale\n\nBids so far:\n\n**Bidder** | Lots | Amount\n:-- | --- | --:\nAsh | 1 | 100\n"
    assert read(f"{text}*Ash* | 2 | `90`\n**Total** | | **190**\n\nThanks, Jo") == bids(ASH)


def test_html_within_a_page_of_tables():
    inner = to_html(ROWS[:3]).decode().replace("100", "1&#48;0<sup>1</sup>")
    page = f"<style>.x{{color:red}}</style><table><tr><td>Menu<td>{inner}</table>"
    assert read(page) == bids(ASH)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Müller", "Søren", "Café", "L\u2019Écluse", "Peña"]),
        ("mac_roman", ["Müller", "Café"]),
        ("mac_roman", ["Müller", "Krüger"]),
        ("mac_roman", ["Böhm", "Björk"]),
        ("mac_roman", ["Peña", "García"]),
        ("cp850", ["Müller", "Jäger"]),
        ("cp1250", ["Łódź", "Żuraw"]),
        ("cp1250", ["Dvořák", "Novák"]),
        ("cp1252", ["Guðni", "Þór"]),
        ("cp1251", ["Восток", "Север"]),
        ("cp866", ["Восток", "Ромашка"]),
        ("cp1253", ["Αθήνα", "Πειραιάς"]),
        ("cp932", ["株式会社やまだ", "さくら建設"]),
    ],
)
def test_code_page_of_a_short_table(encoding, names):
    text = "Bidder,Lots,Amount\n" + "".join(f"{name},1,5\n" for name in names)
    assert read(text.encode(encoding)) == sorted(f"{name} 1 5" for name in names)
