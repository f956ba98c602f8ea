"""From the rows of one table to its offers: first which rows count, then what their cells say."""

from collections.abc import Collection
from decimal import Decimal

from .cells.amounts import read_amounts, read_whole_numbers
from .cells.percentages import apply_columns, multiply
from .cells.text import BLANKS, clean, defect, plain, shown
from .checks.status import check_words_beside
from .grid import Moment, Percent, Worked
from .layouts.bid_numbers import join_rows
from .layouts.blocks import fill_blocks, fill_dittos
from .layouts.headers import Kind
from .layouts.marks import drop_marked_rows, mark_named_rows, mark_struck_rows
from .layouts.notes import drop_notes
from .layouts.totals import drop_totals
from .lots.wording import is_several
from .table import Offer, Row, Table


def sift(table: Table, kind: Kind, items: Collection[str]) -> None:
    """Leave only the rows that are bids or decline to bid, each with its bidder and lots."""
    # One of several tables may be a bidder's own, and no bidder may adjust its bid (P5). In a tab,
    # an adjustment could be meant for each bid of a bidder, or once for them all.
    is_only_list = not (table.key or table.named_outside or table.is_tab)
    if "adjustment" in kind.by_option and "adjustment" not in table.roles and is_only_list:
        for column in [at for at in table.others if plain(table.headers[at]) == "adjustment"][:1]:
            table.use(column, "adjustment")
            table.note("an adjustment is added when bids are compared, and is not paid")
    mark_struck_rows(table)
    mark_named_rows(table)
    fill_dittos(table)
    drop_notes(table, kind)
    drop_totals(table, items)
    fill_blocks(table)
    # Again, as "bidder=Ash" now reaches the whole of Ash's block.
    mark_named_rows(table)
    drop_marked_rows(table)
    check_words_beside(table)


def offers_in(table: Table) -> list[Offer]:
    rows, items = [row for row in table.rows if not row.bad], table.roles["items"]
    amounts = read_amounts(rows, "amount")
    if "new amount" in table.roles:
        newer = read_amounts(rows, "new amount")
        pairs = zip(rows, newer, amounts, strict=True)
        amounts = [new if row.shown("new amount") else old for row, new, old in pairs]
    columns = zip(
        rows, amounts, read_whole_numbers(rows, "priority"), _groups(table, rows), strict=True
    )
    offers, bidders = [], table.roles["bidder"]
    names = {
        text: shown(text)
        for text in table.texts_in(bidders)
        if type(text) is str and not defect(text)
    }
    for row, amount, priority, group in columns:
        cell = row.cells[items]
        if amount is None:
            continue
        if type(cell) is str and cell[:1] not in "#='E":
            written, lots = (cell.strip(),), ()
        elif isinstance(cell, list):
            written, lots = (), [clean(name) for name in cell]
        elif isinstance(cell, Moment | Worked) or (not amount and defect(cell)):
            written, lots = (shown(cell),), ()
        else:
            written, lots = (row.text("items", "package") or "",), ()
        bidder = names.get(name) if type(name := row.cells[bidders]) is str else None
        if not bidder:
            bidder = row.text("bidder") if amount else row.shown("bidder")
        if bidder is not None and not row.bad:
            offers.append(Offer(row, bidder, written, lots, amount, priority, group))
    _take_counts(table, offers)
    _take_adjustments(table, offers)
    offers = join_rows(table, offers)
    apply_columns(table, offers)
    return offers


def _take_counts(table: Table, offers: list[Offer]) -> None:
    """A column of counts goes into the text of the lots, as "3*A"."""
    for role in table.roles.keys() & {"count", "priced count"}:
        for offer, count in zip(
            offers, read_whole_numbers([o.row for o in offers], role), strict=True
        ):
            lots = offer.written or offer.lots
            if count is None or count == 1:
                continue
            if len(lots) != 1 or is_several(lots[0]):
                offer.row.fault("this row has one count for several lots; write them as 3*A+2*B")
                continue
            offer.written, offer.lots = (f"{count}*{lots[0]}",), ()
            if role == "priced count" and not isinstance(offer.amount, Percent):
                multiply(offer, Decimal(count))


def _take_adjustments(table: Table, offers: list[Offer]) -> None:
    if "adjustment" not in table.roles:
        return
    for offer, money in zip(
        offers, read_amounts([o.row for o in offers], "adjustment"), strict=True
    ):
        if isinstance(money, Percent):
            offer.row.fault("the adjustment is a percentage; give it as money")
        offer.adjustment = Decimal(money) if money else None


def _groups(table: Table, rows: list[Row]) -> list[str | None]:
    if "group" not in table.roles:
        return [None] * len(rows)
    groups = [row.text("group") or "" for row in rows]
    # R writes NA for a blank, and then does so in the priority column too.
    if "NA" in groups and not any(row.shown("priority") == "NA" for row in rows):
        for row in (row for row, group in zip(rows, groups, strict=True) if group == "NA"):
            row.fault("the group 'NA' may be a name or a blank; rename it or clear it")
    if blanks := {group for group in set(groups) if group and group.casefold() in BLANKS}:
        table.note(f"the group {min(blanks)!r} is read as no group")
    if "0" in groups:
        table.note("0 is read as the name of a group; leave the cell empty for no group")
    return [group if group and group not in blanks else None for group in groups]
