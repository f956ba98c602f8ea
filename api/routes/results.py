"""What can be taken away from an auction: its guide, its record, documents and tables."""

import asyncio
from dataclasses import dataclass, replace

from fastapi import APIRouter, Response

from ...engine.rounds import compare_round
from ...files.records.format import auction_record
from ...files.writing.report import report_html
from ...files.writing.round_tables import round_tables
from ...rules import disclosure
from ...rules.comparison import Comparison
from ...rules.errors import WrongState
from ...rules.guide import GuideSection, guide
from ...rules.views import RoundView
from ..access.callers import AsAdminOrAuctioneer, AsAnyRole, Caller
from ..problems import HttpProblem
from .downloads import download, table_download

router = APIRouter(prefix="/api/auctions/{auction_id}", tags=["records"])


@dataclass(frozen=True)
class Seal:
    seed_hash: str
    seed: str
    record_hash: str


def _end_of(caller: Caller) -> int:
    if caller.auction.end_version is None:
        raise WrongState("M11", "the record is made when the auction ends")
    return caller.auction.end_version


@router.get("/guide")
async def read_guide(caller: AsAnyRole) -> list[GuideSection]:
    """This auction's rules, written for its bidders."""
    return guide(caller.auction.setup, caller.grant.viewer.bidder)


@router.get("/seal")
async def read_seal(caller: AsAnyRole) -> Seal:
    """The hash that the record must end in. Everyone may see it once the auction has ended."""
    end, setup = _end_of(caller), caller.auction.setup
    head = await caller.services.dispatcher.read(lambda each: each.hash_at(caller.auction_id, end))
    return Seal(setup.seed_hash, setup.seed, head)


@router.get("/record", response_class=Response)
async def read_record(caller: AsAnyRole) -> Response:
    """The record for `bidladder verify`, for those who may see every bid (M11)."""
    auction, end = caller.auction, _end_of(caller)
    if not disclosure.sees_losing_bids(auction, caller.grant.viewer):
        raise HttpProblem(403, "the record holds every bid, and the auctioneer has not released it")
    texts = await caller.services.dispatcher.read(
        lambda each: each.event_texts(caller.auction_id, end)
    )
    record = await asyncio.to_thread(auction_record, auction, texts)
    return download(record.encode(), "record.json", "application/json")


def _latest(caller: Caller, compare: bool) -> RoundView:
    auction, viewer = caller.auction, caller.grant.viewer
    view = disclosure.round_view(auction, auction.lineage[-1] if auction.lineage else 1, viewer)
    if not compare:
        return view
    if not viewer.runs_auction:
        raise HttpProblem(
            403, "only the auctioneer may ask for a comparison, as it shows every bid"
        )
    return replace(view, comparison=compare_round(auction, view.round, caller.services.pool))


@router.get("/comparison")
def read_comparison(caller: AsAdminOrAuctioneer) -> Comparison:
    """P6 for the latest result. It is worked out on request, in 30 seconds at most."""
    comparison = _latest(caller, compare=True).comparison
    assert comparison is not None
    return comparison


@router.get("/report", response_class=Response)
def read_report(caller: AsAnyRole, compare: bool = False) -> Response:
    """The latest result as one web page, as far as your role may see it."""
    auction, setup, viewer = caller.auction, caller.auction.setup, caller.grant.viewer
    view = _latest(caller, compare)
    state = "" if auction.phase == "closed" else f" (round {view.round}; {auction.status})"
    limits = disclosure.limits_for(auction, viewer)
    bidders = [b for b in setup.bidders if viewer.runs_auction or b.id == viewer.bidder]
    page = report_html(setup.name + state, view, setup.items, setup.rules.payment, limits, bidders)
    return download(page.encode(), "report.html", "text/html")


@router.get("/export/{name}", response_class=Response)
def export_rounds(name: str, caller: AsAnyRole) -> Response:
    """`all.xlsx`, or one table, such as `results.csv`, as far as your role may see it."""
    auction, viewer = caller.auction, caller.grant.viewer
    rounds = [disclosure.round_view(auction, number, viewer) for number in auction.lineage]
    results, *others = round_tables(rounds, auction.setup.rules.side)
    if auction.phase == "cancelled":
        results = replace(results, rows=[])
    return table_download([results, *others], name)
