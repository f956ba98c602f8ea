"""Claiming a seat with a join code, which is sent as the bearer token."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends

from ...rules.bidding import open_seats, seat_for
from ...rules.commands import ClaimSeat, Command
from ...rules.state import Auction
from ..access import AsStaff, Server, Token
from ..join_codes import code_of, target_of
from ..problems import HttpProblem
from ..store import Transaction
from ..tokens import new_token
from .bodies import Body
from .seats import ClaimedSeat, seat_token

router = APIRouter(prefix="/api", tags=["access"])


class JoinBody(Body):
    name: str
    seat: str | None = None


@dataclass(frozen=True)
class JoinCode:
    code: str | None


@dataclass(frozen=True)
class Lobby:
    id: str
    name: str
    free_seats: list[str]


async def _target(services: Server, code: Token) -> str:
    target = await services.house.read(lambda transaction: target_of(transaction, code or ""))
    if target is None:
        raise HttpProblem(401, "nothing has this join code; check it and try again")
    return target


Target = Annotated[str, Depends(_target)]


@router.get("/auctions/{auction_id}/join-code")
async def read_join_code(caller: AsStaff) -> JoinCode:
    """Null unless the auction was created with `"access": "code"`."""
    house = caller.services.house
    return JoinCode(await house.read(lambda transaction: code_of(transaction, caller.auction_id)))


@router.get("/join")
async def read_lobby(target: Target, services: Server) -> Lobby:
    auction = await services.house.get(target)
    return Lobby(target, auction.setup.name, open_seats(auction))


@router.post("/join", status_code=201)
async def join(body: JoinBody, target: Target, services: Server) -> ClaimedSeat:
    """Take the seat given, or else the seat that has your name, or else the first free one."""
    token, bidder = new_token(), ""

    def claim(auction: Auction) -> Command:
        nonlocal bidder
        bidder = seat_for(auction, body.name, body.seat)
        return ClaimSeat(bidder, body.name)

    def store(transaction: Transaction, auction: Auction) -> None:
        transaction.add(seat_token(token, "bidder", target, auction, bidder))

    await services.house.execute(target, claim, store)
    return ClaimedSeat(target, bidder, token)
