"""Help with setting an auction up: presets, and reading the tables that people bring."""

from dataclasses import dataclass

from fastapi import APIRouter

from ...files.bids import parse_values
from ...files.listings import parse_bidders, parse_items
from ...rules import Bid, Item
from ...rules.setup import Bidder, Rules
from ..access import AsAdmin
from ..presets import Preset, presets
from .uploads import UPLOAD, Upload

router = APIRouter(prefix="/api", tags=["setting up"])


@dataclass(frozen=True)
class Catalogue:
    defaults: Rules
    solvers: list[str]
    presets: list[Preset]
    demo: bool


@router.get("/presets")
async def read_presets(services: AsAdmin) -> Catalogue:
    return Catalogue(Rules(), services.solvers, presets(), services.demo)


@router.post("/tables/items", openapi_extra=UPLOAD)
def read_item_table(_: AsAdmin, source: Upload) -> list[Item]:
    """Read an item table, or a plain list with one item on each line."""
    return parse_items(source)


@router.post("/tables/bidders", openapi_extra=UPLOAD)
def read_bidder_table(_: AsAdmin, source: Upload) -> list[Bidder]:
    """Read a table of `bidder` and `eligibility`, or a plain list with one bidder on each line."""
    return parse_bidders(source)


@router.post("/tables/values", openapi_extra=UPLOAD)
def read_value_table(_: AsAdmin, source: Upload) -> list[Bid]:
    """Read a table of `bidder`, `items`, `value` and `group`, for a class."""
    return parse_values(source)
