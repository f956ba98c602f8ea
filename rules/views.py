"""The shapes in which an auction is shown. `disclosure` decides what goes into them."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from .activity import ActivityOutcome, Choice
from .bids import Package
from .events import PauseCause
from .result import Level
from .setup import Format
from .sheets import Problem
from .state import Announcement, Status

Role = Literal["admin", "auctioneer", "bidder", "observer"]
Fate = Literal["won", "outbid", "tied", "own_bid_won", "beyond_level"]


@dataclass(frozen=True, slots=True)
class Viewer:
    role: Role
    bidder: str | None = None

    @property
    def runs_auction(self) -> bool:
        return self.role in ("admin", "auctioneer")


@dataclass(frozen=True, slots=True)
class BidView:
    """A bid. Its bidder, priority and group are null where the viewer may not see them."""

    bidder: str | None
    items: Package
    amount: Decimal
    priority: int | None
    group: str | None


@dataclass(frozen=True, slots=True)
class JudgedBid(BidView):
    fate: Fate


@dataclass(frozen=True, slots=True)
class RoundView:
    round: int
    undone: bool
    revenue: Decimal
    level_reached: int
    level_needed: int
    level_count: int
    complete: bool
    seconds: float
    winners: list[BidView]
    payments: dict[str, Decimal]
    unsold: tuple[str, ...]
    prices: dict[str, Decimal]
    levels: tuple[Level, ...]
    bids: list[JudgedBid]
    activity: dict[str, ActivityOutcome]
    names: dict[str, str]
    # The viewer's own, for the sheet that counted.
    receipt: str | None = None
    sequence: int | None = None
    proven: bool = True
    bound: Decimal | None = None
    gap: float | None = None


@dataclass(frozen=True, slots=True)
class RoundSummary:
    round: int
    revenue: Decimal
    level_reached: int
    level_count: int
    complete: bool


@dataclass(frozen=True, slots=True)
class RoundPrices:
    round: int
    prices: dict[str, Decimal]


@dataclass(frozen=True, slots=True)
class Receipt:
    receipt: str
    round: int
    bidder: str
    sequence: int | None
    received_at: datetime
    bids: list[BidView]


@dataclass(frozen=True, slots=True)
class OwnView:
    bidder: str
    name: str | None
    eligibility: int
    # Null while your first round with bids has yet to set it (M8).
    first_eligibility: int | None
    activity: int
    required_activity: int
    waivers: int
    choice: Choice
    standing: list[BidView]
    sheet: list[BidView]
    robot: bool
    submitted: bool
    submitted_by_robot: bool
    submitted_by_proxy: bool
    # True after a reissued link: a sheet counts that this token may not read (S8).
    sheet_sealed: bool
    receipt: str | None
    received_at: datetime | None
    sequence: int | None


@dataclass(frozen=True, slots=True)
class LimitView:
    items: Package
    amount: Decimal
    group: str | None


@dataclass(frozen=True, slots=True)
class ProxyView:
    bids: list[LimitView]
    # True after a reissued link: limits are in force that this token may not read (S8).
    sealed: bool
    # The limits that the proxy cannot bid on, and why.
    warnings: list[Problem]


@dataclass(frozen=True, slots=True)
class SeatView:
    id: str
    name: str | None
    claimed: bool
    submitted: bool
    eligibility: int
    waivers: int


@dataclass(frozen=True, slots=True)
class PauseView:
    cause: PauseCause
    during: Status
    seconds_left: float | None
    detail: str | None


@dataclass(frozen=True)
class AuctionView:
    name: str
    format: Format
    role: Role
    status: Status
    round: int
    version: int
    due_at: datetime | None
    pause: PauseView | None
    stage: int
    next_stage: int
    final_round: int | None
    # M10: the open or coming round ends the auction if it is quiet.
    may_be_last: bool
    revenue: Decimal
    prices: dict[str, Decimal]
    open_packages: list[Package]
    history: list[RoundSummary]
    announcements: tuple[Announcement, ...]
    seed_hash: str
    seed: str | None
    released: bool
    record_available: bool
    you: OwnView | None
    bidders: list[SeatView] | None
