"""Lots as people write them. No lot is sold twice, and no name is taken apart."""

from dataclasses import replace

import pytest

from bidladder.files.reading.bids import parse_bids
from bidladder.rules import InputError, Item
from support.spreadsheets import answer, bids, read, sources, stop, to_csv, to_xlsx


def table(singles, *texts, write=to_csv):
    rows = [["Ash", name, 10 + 7 * at] for at, name in enumerate(singles)]
    return write([["Bidder", "Lots", "Amount"], *rows, *(["Cedar", text, 999] for text in texts)])


def cedars(found):
    return [each.removeprefix("Cedar ").removesuffix(" 999") for each in found if "Cedar" in each]


NUMBERS, NAMED, WORDS = ["1", "2", "3"], ["Lot 1", "Lot 2", "Lot 3"], ["North", "South", "East"]
ALL_THREE = [
    *(
        "1, 2 and 3",
        "1, 2, and 3",
        "1 & 2 & 3",
        "1,2&3",
        "1 2 3",
        "1/2/3",
        "1-2-3",
        "1 und 2 und 3",
    ),
    *(
        "1-3",
        "1 \u2013 3",
        "1 to 3",
        "1 through 3",
        "1..3",
        "1 bis 3",
        "1~3",
        "1-2, 3",
        "1 and 2-3",
    ),
    *("Lots 1, 2 and 3", "Lot 1+2+3", "Lots 1-3", "Lot 1 to Lot 3", "lots 1 & 2 & 3", "#1+#2+#3"),
    *(
        "Lot 1 Lot 2 Lot 3",
        "Lots No. 1, 2, 3",
        "1, 2 + 3",
        "1\uff0c2\uff0c3",
        "Lot 1 and Lot 2 and 3",
    ),
    *("All", "ALL LOTS", "all three", "All 3 lots", "Everything", "The whole", "Entire property"),
    *("Alle Lose", "全部", "All lots (1-3)", "All lots combined", "all (package)", "All of them"),
    *("1+2+3 (all or none)", "1+2+3 together", "Lots 1-3 as a package", "1, 2, 3 - all or nothing"),
    *(
        "Package A (1+2+3)",
        "Package: 1, 2, 3",
        "Bundle 1+2+3",
        "Combination of lots 1-3",
        "(1, 2, 3)",
    ),
]


@pytest.mark.parametrize("text", ALL_THREE)
@pytest.mark.parametrize("singles", [NUMBERS, NAMED], ids=["bare", "named"])
def test_ways_to_write_three_lots(singles, text):
    data, whole = table(singles, text), ["+".join(singles)]
    assert cedars(read(data)) == whole
    assert cedars(read(data, [Item(name) for name in singles])) == whole


@pytest.mark.parametrize(
    ("singles", "text", "lots"),
    [
        (WORDS, "North and South", "North+South"),
        (WORDS, "North, South & East", "East+North+South"),
        (WORDS, "North+South (all or none)", "North+South"),
        (WORDS, "All except East", "North+South"),
        (NAMED, "All lots but 2", "Lot 1+Lot 3"),
        (NUMBERS[:2], "Both", "1+2"),
        (NUMBERS[:2], "1 and 4", "1+4"),
        (NAMED[:2], "Lots 1-4", "Lot 1+Lot 2+Lot 3+Lot 4"),
        (["Package 1", "Package 2"], "Package 1+2", "Package 1+Package 2"),
        (["A", "B", "C"], "A-C", "A+B+C"),
        (["Lot I", "Lot II", "Lot III"], "Lots I-III", "Lot I+Lot II+Lot III"),
        (["01", "02", "03"], "01-03", "01+02+03"),
        (["Berth 1", "Berth 2", "Shed 1", "Shed 2"], "Berth 1+2+Shed 2", "Berth 1+Berth 2+Shed 2"),
        (["Berth 1", "Berth 2", "Berth 3"], "Berths 1, 2 and 3", "Berth 1+Berth 2+Berth 3"),
        (["Berth 1", "Berth 2"], "All berths", "Berth 1+Berth 2"),
        (["Lot 1 - Mill", "Lot 2 - Pond"], "Lots 1+2", "Lot 1 - Mill+Lot 2 - Pond"),
        (["1. Mill", "2. Pond"], "1 and 2", "1. Mill+2. Pond"),
        (["Fish and chips", "Kiosk"], "Fish and chips+Kiosk", "Fish and chips+Kiosk"),
    ],
)
def test_other_lists(singles, text, lots):
    assert cedars(read(table(singles, text))) == [lots]


@pytest.mark.parametrize(
    "names",
    [
        ["1.1", "1.2", "2.1", "2", "3"],
        ["1-1", "1-2", "2-1", "2-3"],
        ["12-101", "12-102", "13-101"],
        ["1-3", "4-6"],
        ["Lot 3", "Lots 1 and 2"],
        ["NYC-LAX", "LAX-SFO", "NYC"],
        ["Leeds to York", "York to Hull"],
        ["A-B", "B-C", "A-C"],
        ["3-Jan", "4-Jan", "2030-05-01"],
        ["09:00", "10:00"],
        ["All Saints", "St Mary"],
        ["Whole milk", "Skimmed milk"],
        ["Truth or Consequences", "Santa Fe"],
        ["Research & Development", "Sales"],
        ["Lot 1 (a)", "Lot 1 (b)"],
        ["Lot 1", "Lot 1A", "Lot 12"],
        ["1", "2", "10", "12", "100"],
        ["13", "N13", "B13"],
        ["Berth 1", "Shed 1"],
        ["North Quay Shed", "Old North Pier"],
        ["Top field", "Low meadow", "Top"],
        ["r1c1", "r1c2", "r2c1"],
        ["Software", "Software package", "Hardware"],
        ["AL", "AK", "NY"],
        ["R&D", "HR"],
        ["B&B", "Pub"],
        ["Full set", "Half set"],
        ["Zone 1 to Zone 2", "Zone 2 to Zone 3"],
        ["9:00", "10:00", "Hall 2"],
        ["40001", "40002", "52000"],
    ],
    ids=str,
)
def test_names_that_only_look_like_lists_stay_names(names):
    found = read(table(names, f"{names[0]}+Yard"))
    assert found[:-1] == sorted(f"Ash {name} {10 + 7 * at}" for at, name in enumerate(names))
    assert set(cedars(found)[0].split("+")) == {names[0], "Yard"}


@pytest.mark.parametrize(
    ("singles", "text", "cause", "label", "lots"),
    [
        (NUMBERS, "1/2", "several lots", "as 1 and 2", "1+2"),
        (NUMBERS, "1.3", "made of a list", "as 1 and 3", "1+3"),
        (NUMBERS, "1.3", "made of a list", "of its own", "1.3"),
        (NAMED, "1.3", "made of a list", "as Lot 1 and Lot 3", "Lot 1+Lot 3"),
        (NUMBERS, "123", "made of a list", "as 1, 2 and 3", "1+2+3"),
        (["101", "102"], "101102", "made of a list", "as 101 and 102", "101+102"),
        (NUMBERS, "46025", "made of a date", "name its lots: 1-3", "1+2+3"),
        (NUMBERS, "0.5", "made of a list", "name its lots: 1+2", "1+2"),
        (NUMBERS, "-2", "made of a list", "name its lots: all", "1+2+3"),
        (NUMBERS, "1/2/2003", "is a date", "name its lots: 1, 2, 3", "1+2+3"),
        (NAMED, "Jan-03", "is a date", "name its lots: 1-3", "Lot 1+Lot 2+Lot 3"),
        (NUMBERS, "1月3日", "is a date", "name its lots: 1-3", "1+2+3"),
        (NUMBERS, "1*2", "several lots", "as 1 and 2", "1+2"),
        (NAMED, "Lot 1 mit 2", "several lots", "as Lot 1 and Lot 2", "Lot 1+Lot 2"),
        (NUMBERS, "2-40", "several lots", "as 2 and 40", "2+40"),
        (NUMBERS, "2 (revised)", "another name", "as 2", "2"),
        (NUMBERS, "Package A", "several lots", "name its lots: 1+3", "1+3"),
        (NUMBERS, "The rest", "several lots", "name its lots: 2+3", "2+3"),
        (NUMBERS, "Both", "the lots are 1, 2 and 3", "name its lots: 1+2", "1+2"),
        (NUMBERS, "All 4 lots", "the lots are 1, 2 and 3", "name its lots: 1-4", "1+2+3+4"),
        (WORDS, "All fields", "several lots", "as all", "East+North+South"),
        (WORDS, "North and West", "several lots", "as North and West", "North+West"),
        (WORDS, "North/South", "several lots", "as North and South", "North+South"),
        (WORDS, "North-East", "several lots", "of its own", "North-East"),
        (WORDS, "North beside South", "several lots", "as North and South", "North+South"),
        (WORDS, "North (with barn)", "another name", "as North", "North"),
        (["A", "B", "C"], "AC", "several lots", "each capital letter", "A+C"),
        (["Berth 1", "Berth 2"], "2", "another name", "as Berth 2", "Berth 2"),
        (["L1", "L2"], "L1+2", "another name", "as L2", "L1+L2"),
        (NUMBERS, "12", "several lots", "as 1 and 2", "1+2"),
        (NUMBERS, "Global", "unlike the numbered lots", "all lots", "1+2+3"),
        (NUMBERS, "4 (whole farm)", "described as 'whole farm'", "as 1, 2 and 3", "1+2+3"),
        (NUMBERS, "1 (only with 2)", "another name", "of its own", "1 (only with 2)"),
        (["101", "102"], "1.01102E+05", "made of a list", "name its lots: 101+102", "101+102"),
        (["Tract 1", "Tract 2"], "T1-T2", "several lots", "as Tract 1 and", "Tract 1+Tract 2"),
        (["I", "II", "III"], "1-3", "several lots", "as I, II and III", "I+II+III"),
        (["1A", "1B"], "1A & B", "another name", "as 1B", "1A+1B"),
        (["1A", "1B"], "1", "several lots", "as 1A and 1B", "1A+1B"),
        (WORDS, "North+S", "another name", "as South", "North+South"),
        (
            ["North field", "East field"],
            "North and East fields",
            "several lots",
            "as North field",
            "East field+North field",
        ),
        (NUMBERS, "1+2+3*", "another name", "as 3", "1+2+3"),
        (["10", "20"], "10.2", "made of a list", "as 10 and 20", "10+20"),
        (["1a", "1b"], "1a+b", "another name", "as 1b", "1a+1b"),
        (
            ["第1包", "第2包", "第3包"],
            "第1、2、3包",
            "several lots",
            "as 第1包, 第2包",
            "第1包+第2包+第3包",
        ),
        (
            ["第1包", "第2包", "第3包"],
            "第1-3包",
            "several lots",
            "as 第1包, 第2包",
            "第1包+第2包+第3包",
        ),
        (
            ["1st floor", "2nd floor"],
            "1st and 2nd floor",
            "several lots",
            "as 1st floor",
            "1st floor+2nd floor",
        ),
        (NAMED, "Item 2", "another name", "as Lot 2", "Lot 2"),
    ],
)
def test_doubtful_name_is_asked_about(singles, text, cause, label, lots):
    assert cedars(answer(table(singles, text), cause, label)) == [lots]


def test_lots_may_all_be_called_packages():
    assert read(table(["Package 1", "Package 2"])) == ["Ash Package 1 10", "Ash Package 2 17"]


def test_lot_that_is_described_as_others_together_is_asked_about():
    data = "Bidder,Tract,Description,Bid\nAsh,1,North,5\nAsh,2,South,6\n"
    data += "Cedar,3,Tracts 1 and 2 combined,999"
    assert cedars(answer(data, "is described as", "as 1 and 2")) == ["1+2"]


def test_overlapping_ranges_with_no_singles_are_asked_about():
    assert len(stop(table([], "1-3", "3-5"))) == 2


def test_many_doubts_of_one_kind_are_one_question():
    texts = ["1/2", "2/3", "1/3", "3/4"]
    found = answer(table([*NUMBERS, "4"], *texts), "each of '1/2'", "read them all so")
    assert cedars(found) == sorted(text.replace("/", "+") for text in texts)


@pytest.mark.parametrize(
    ("text", "packages"),
    [("1 or 2", "1; 2"), ("either Lot 1, 2 or 3", "1; 2; 3"), ("1+2 or 2+3", "1+2; 2+3")],
)
def test_only_one_of_a_choice_of_lots_can_win(text, packages):
    own = [bid for bid in parse_bids(sources(table(NUMBERS, text))) if bid.bidder == "Cedar"]
    assert sorted("+".join(bid.items) for bid in own) == bids(packages)
    assert len({bid.group for bid in own}) == 1 and own[0].group is not None


def test_choice_that_can_be_read_in_two_ways_is_asked_about():
    assert cedars(answer(table(NUMBERS, "1+2 or 3"), "more than one way", "read it")) == [
        "1+2",
        "3",
    ]


def test_all_includes_lots_with_no_bid():
    tab = "Lot,Ash,Cedar\n1,10,\n2,,\nSlip,no bid,\nAll lots,,999"
    assert cedars(read(tab)) == ["1+2+Slip"]
    items = [Item("1"), Item("Unsung")]
    assert cedars(read(table(["1"], "all"), items)) == ["1+Unsung"]


def test_formula_of_bare_numbers_is_no_lot():
    data = to_xlsx(
        [["Bidder", "Lots", "Amount"], ["Ash", 1, 5], ["Ash", 3, 5], ["Cedar", "=1+2", 9]]
    )
    assert "never calculated" in stop(data)[0].text


def test_separator_keeps_other_signs_within_names():
    assert cedars(read(table(NUMBERS, "1-3", "1 and 2"), separator="+")) == ["1+2", "1-3"]
    assert cedars(read(table(NUMBERS, "Lot 1"), separator="none")) == ["Lot 1"]


def test_ranges_cannot_make_a_small_upload_endless():
    data = table(NUMBERS, *(f"1-{500 + at}" for at in range(100)), *["All"] * 100)
    with pytest.raises(InputError, match="more than the limit of 1,000 lots"):
        parse_bids([replace(sources(data)[0], max_cells=10_000)])
