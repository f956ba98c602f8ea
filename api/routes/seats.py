"""Handing out access: invitations that become bidders' tokens (S8), and further staff tokens."""

from dataclasses import dataclass
from typing import Literal

from fastapi import APIRouter

from ...rules.bidding import require_bidder
from ...rules.commands import ClaimSeat, Command, ReissueLink
from ...rules.errors import WrongState
from ...rules.state import Auction
from ..access.callers import AsAdminOrAuctioneer, AsAuctioneer, Server, Token, require_kind
from ..access.tokens import Grant, Kind, new_token, token_row
from ..storage.schema import TokenRow
from ..storage.store import Transaction
from .bodies import Body

router = APIRouter(prefix="/api", tags=["access"])


class RoleBody(Body):
    role: Literal["auctioneer", "observer"]


class BiddersBody(Body):
    bidders: list[str]


class BidderBody(Body):
    bidder: str


@dataclass(frozen=True)
class IssuedToken:
    token: str


@dataclass(frozen=True)
class Invitations:
    invitations: dict[str, str]


@dataclass(frozen=True)
class ClaimedSeat:
    auction_id: str
    bidder: str
    token: str


def seat_token(token: str, kind: Kind, auction_id: str, auction: Auction, bidder: str) -> TokenRow:
    return token_row(token, Grant(kind, auction_id, bidder, auction.seats[bidder].generation))


@router.post("/auctions/{auction_id}/tokens", status_code=201)
async def issue_token(body: RoleBody, caller: AsAdminOrAuctioneer) -> IssuedToken:
    """A further auctioneer or observer token."""
    token = new_token()
    row = token_row(token, Grant(body.role, caller.auction_id))
    await caller.services.dispatcher.write(lambda transaction: transaction.add(row))
    return IssuedToken(token)


@router.post("/auctions/{auction_id}/invitations", status_code=201)
async def invite(body: BiddersBody, caller: AsAuctioneer) -> Invitations:
    """An invitation for each of these free seats. Earlier ones stay good until one is used."""
    invitations, rows = {bidder: new_token() for bidder in body.bidders}, []
    for bidder, secret in invitations.items():
        require_bidder(caller.auction, bidder)
        if caller.auction.seats[bidder].claimed:
            raise WrongState("S8", f"the seat of {bidder} is taken; reissue its link instead")
        rows.append(seat_token(secret, "invitation", caller.auction_id, caller.auction, bidder))
    await caller.services.dispatcher.write(lambda transaction: transaction.add(*rows))
    return Invitations(invitations)


@router.post("/auctions/{auction_id}/reissue", status_code=201)
async def reissue(body: BidderBody, caller: AsAuctioneer) -> Invitations:
    """Revoke a seat's token and invitations, announce it, and make a new invitation."""
    secret = new_token()

    def store(transaction: Transaction, auction: Auction) -> None:
        transaction.add(seat_token(secret, "invitation", caller.auction_id, auction, body.bidder))

    await caller.services.dispatcher.execute(caller.auction_id, ReissueLink(body.bidder), store)
    return Invitations({body.bidder: secret})


@router.post("/invitation", status_code=201)
async def accept_invitation(services: Server, secret: Token) -> ClaimedSeat:
    """Exchange an invitation, sent as the bearer token, for the bidder's token. It works once."""
    grant, token = await services.keyring.grant(secret), new_token()
    require_kind(grant, "invitation")
    auction_id, bidder = grant.auction_id, grant.bidder
    assert auction_id is not None and bidder is not None

    def claim(auction: Auction) -> Command:
        grant.require_current(auction)
        return ClaimSeat(bidder)

    def store(transaction: Transaction, auction: Auction) -> None:
        transaction.add(seat_token(token, "bidder", auction_id, auction, bidder))

    await services.dispatcher.execute(auction_id, claim, store)
    return ClaimedSeat(auction_id, bidder, token)
