"""Reading the tables that people bring, and clearing one with no live bidders."""

import base64
from dataclasses import dataclass, replace

from fastapi import APIRouter, Response
from pydantic import Field

from ...engine.clearing import DEFAULT_SOLVER, clear_task
from ...engine.payments import with_payments
from ...engine.sealed import table_task
from ...files.reading.bids import parse_bids, parse_sheet, parse_values
from ...files.reading.listings import parse_bidders, parse_items
from ...files.reading.preview import Preview, preview_of_bids, preview_of_list
from ...files.reading.source import Source
from ...files.records.format import TableTerms
from ...files.writing.cleared_table import ClearedTable
from ...files.writing.exports import XLSX_TYPE, Export, to_xlsx
from ...rules import Bid, Item, disclosure
from ...rules.rationing import rationing_notes
from ...rules.setup import Bidder, Payment, Rules
from ...rules.views import BidView, RoundView
from ..access.callers import AsAdmin, AsBidder
from .bodies import Body
from .downloads import download
from .uploads import UPLOAD, UPLOADS, BidUpload, Parsed, Row, Upload

router = APIRouter(prefix="/api", tags=["tables"])

_SHEET_CELLS = 1_000_000


class TableToClear(Body):
    title: str = Field("Sealed bids", max_length=255)
    bids: list[Bid]
    items: list[Item] | None = None
    deadline: float = Field(10, ge=0, le=600)
    seed: int = 0
    exclusive: bool = False
    solver: str = DEFAULT_SOLVER
    payment: Payment = "pay-as-bid"


@dataclass(frozen=True)
class TableResult:
    """Nothing is stored on the server, so the files come with the result."""

    result: RoundView
    record: str
    report: str
    xlsx_base64: str
    warnings: list[str]


def _parsed(source: Source, rows: list[Row], preview: Preview) -> Parsed[Row]:
    return Parsed(rows, source.findings.warnings(), preview)


@router.post("/tables/items", openapi_extra=UPLOAD)
def read_item_table(_: AsAdmin, source: Upload) -> Parsed[Item]:
    """Read an item table, or a plain list with one item on each line."""
    items = parse_items(source)
    return _parsed(source, items, preview_of_list(source.findings, len(items), "item"))


@router.post("/tables/bidders", openapi_extra=UPLOAD)
def read_bidder_table(_: AsAdmin, source: Upload) -> Parsed[Bidder]:
    """Read a table of `bidder` and `eligibility`, or a plain list with one bidder on each line."""
    bidders = parse_bidders(source)
    return _parsed(source, bidders, preview_of_list(source.findings, len(bidders), "bidder"))


@router.post("/tables/values", openapi_extra=UPLOAD)
def read_value_table(_: AsAdmin, source: Upload) -> Parsed[Bid]:
    """Read a table of `bidder`, `items`, `value` and `group`, for a class."""
    values = parse_values(source)
    return _parsed(source, values, preview_of_bids(source.findings, values, "value"))


@router.post("/tables/bids", openapi_extra=UPLOADS)
def read_bid_table(_: AsAdmin, files: BidUpload) -> Parsed[Bid]:
    """Read one file of bids; or, from a form, several together and against a list of items."""
    bids, source = parse_bids(files.sources, files.items), files.sources[0]
    for note in rationing_notes(bids):
        source.findings.note("", note)
    return _parsed(source, bids, preview_of_bids(source.findings, bids))


@router.post("/clearings")
def clear_table(body: TableToClear, services: AsAdmin) -> TableResult:
    """What `bidladder clear` does."""
    terms = TableTerms(body.deadline, body.seed, None, body.exclusive, body.solver, body.payment)
    task, reserves = table_task(body.bids, body.items)
    task = replace(
        task, deadline=body.deadline, seed=body.seed, exclusive=body.exclusive, solver=body.solver
    )
    result = clear_task(task, services.pool)
    result = with_payments(
        result, task, body.payment, reserves, Rules.payment_seconds, services.pool
    )
    table = ClearedTable(body.title, terms, body.items, body.bids, result)
    workbook, notes = base64.b64encode(table.xlsx()).decode(), rationing_notes(body.bids)
    return TableResult(table.view, table.record(), table.report(), workbook, notes)


@router.get("/auctions/{auction_id}/template.xlsx", response_class=Response)
def read_template(caller: AsBidder) -> Response:
    """Your present sheet to fill in, and the items with their prices."""
    auction = caller.auction
    sheet = disclosure.own_view(auction, caller.bidder).sheet
    bids = Export(
        "bids",
        dict.fromkeys(("items", "amount", "priority", "group"), ""),
        [("+".join(bid.items), bid.amount, bid.priority, bid.group) for bid in sheet],
    )
    items = Export(
        "for sale",
        dict.fromkeys(("item", "description", "units", "last price"), ""),
        [(i.id, i.name, i.units, auction.market.prices[i.id]) for i in auction.setup.items],
    )
    advice = [
        "Put one bid in each row of the sheet 'bids'. Join the items of a package with +.",
        "Rank your packages 1, 2, ... under priority. Single items and open packages need none.",
        "Upload the file on your bidding page, check it, and submit.",
    ]
    notes = Export("how to", {"how to bid": ""}, [(line,) for line in advice])
    return download(to_xlsx([bids, items, notes]), "sheet.xlsx", XLSX_TYPE)


@router.post("/auctions/{auction_id}/tables/sheet", openapi_extra=UPLOAD)
def read_sheet_table(caller: AsBidder, source: Upload) -> Parsed[BidView]:
    """Read a file of your bids. This does not submit them."""
    auction, source = caller.auction, replace(source, max_cells=_SHEET_CELLS)
    names = [caller.bidder, auction.seats[caller.bidder].name or caller.bidder]
    bids = parse_sheet(source, names, auction.setup.item, auction.market.open_packages)
    return _parsed(source, disclosure.show_bids(bids), preview_of_bids(source.findings, bids))
