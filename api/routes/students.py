"""The student's side of a class."""

import asyncio
import contextlib
import hmac
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends

from ...lab.briefing import Appraisal, Briefing, appraise, brief
from ...lab.instructions import Paragraph, instructions
from ...lab.models.economy import AnyValuation, Model
from ...lab.robots.situation import Situation, situation_of
from ...lab.treatments import Treatment
from ...rules import commands as cmd
from ...rules.errors import WrongState
from ...rules.state import Auction
from ..access.callers import AsAdmin, AsAuctioneerOrBidder, AsBidder, Caller, Server, Token
from ..access.tokens import new_token, token_hash
from ..classes.classroom import Classroom, Design, enrol, load_class, student_of
from ..classes.experiments import Experiment
from ..classes.games import add_game, create_class
from ..problems import HttpProblem
from ..storage.schema import StudentRow
from ..storage.store import Transaction
from .bidding import SheetBody
from .bodies import Body
from .seats import ClaimedSeat, IssuedToken, seat_token

router = APIRouter(prefix="/api", tags=["classes"])

_MOST_APPRAISED = 2000


class RobotBody(Body):
    robot: bool
    bidder: str | None = None


@dataclass(frozen=True)
class StudentView:
    class_name: str
    name: str
    group: int
    bidder: str
    game: int
    auction_id: str | None


@dataclass(frozen=True)
class PrivateValues(Briefing):
    instructions: list[Paragraph]


async def _student(services: Server, token: Token) -> tuple[Classroom, StudentRow]:
    def load(transaction: Transaction) -> tuple[Classroom, StudentRow]:
        student = student_of(transaction, token)
        return load_class(transaction, student.class_id), student

    return await services.dispatcher.read(load)


AsStudent = Annotated[tuple[Classroom, StudentRow], Depends(_student)]


@router.get("/student")
async def read_student(caller: AsStudent) -> StudentView:
    """With a student's token: its place in the class, and its group's present auction."""
    classroom, student = caller
    group, bidder = classroom.place_of(student)
    trial = classroom.current_trial(group)
    auction_id = trial and trial.auction_id
    return StudentView(classroom.name, student.name, group, bidder, classroom.game, auction_id)


@router.post("/student/seat")
async def take_seat(caller: AsStudent, services: Server, secret: Token) -> ClaimedSeat:
    """The student's bidder token for the present auction. Asking again gives the same one."""
    classroom, student = caller
    group, bidder = classroom.place_of(student)
    trial = classroom.current_trial(group)
    if trial is None:
        raise WrongState("M12", "the instructor has not prepared an auction yet")
    auction_id, token = trial.auction_id, ""
    with contextlib.suppress(WrongState):
        if not (await services.dispatcher.get(auction_id)).ended:
            await services.dispatcher.execute(auction_id, cmd.ClaimSeat(bidder, student.name))

    def store(transaction: Transaction, auction: Auction) -> None:
        nonlocal token
        seat = f"{auction_id} {auction.seats[bidder].generation}"
        token = hmac.new(str(secret).encode(), seat.encode(), "sha256").hexdigest()
        if transaction.token(token_hash(token)) is None:
            transaction.add(seat_token(token, "bidder", auction_id, auction, bidder))

    await services.dispatcher.execute(auction_id, None, store)
    # Checked again, so that a token made while this student's was being replaced is not handed out.
    await services.dispatcher.read(lambda transaction: student_of(transaction, secret))
    return ClaimedSeat(auction_id, bidder, token)


async def _experiment(caller: Caller) -> Experiment:
    experiment = await caller.services.experiments.get(caller.auction_id)
    if experiment is None:
        raise HttpProblem(404, "this auction is not part of a class")
    return experiment


async def _situation(caller: AsBidder) -> Situation:
    valuation = (await _experiment(caller)).economy.valuations[caller.bidder]
    return situation_of(caller.auction, caller.bidder, valuation)


OwnSituation = Annotated[Situation, Depends(_situation)]


@router.get("/auctions/{auction_id}/values")
async def read_values(caller: AsBidder, situation: OwnSituation) -> PrivateValues:
    """Your own values, your most profitable bids at their minimum, and the instructions."""
    briefing = await asyncio.to_thread(brief, situation)
    told = instructions(caller.auction.setup, caller.bidder)
    return PrivateValues(**vars(briefing), instructions=told)


@router.get("/auctions/{auction_id}/valuation")
async def read_valuation(caller: AsBidder) -> AnyValuation:
    """Your own values in the form that `bidladder.lab` reads. Amounts are whole cents."""
    return (await _experiment(caller)).economy.valuations[caller.bidder]


@router.post("/auctions/{auction_id}/values")
def appraise_bids(body: SheetBody, caller: AsBidder, situation: OwnSituation) -> list[Appraisal]:
    """Your value and profit for each of these bids."""
    return appraise(situation, body.entries(caller.bidder)[:_MOST_APPRAISED])


@router.put("/auctions/{auction_id}/robot", status_code=204)
async def delegate(body: RobotBody, caller: AsAuctioneerOrBidder) -> None:
    """Hand a seat to its robot, or back. The auctioneer names the `bidder`."""
    await _experiment(caller)
    await caller.execute(cmd.Delegate(caller.grant.bidder or body.bidder or "", body.robot))


@router.post("/practice", status_code=201)
async def start_practice(services: AsAdmin) -> IssuedToken:
    """Start an auction against robots, and return your student token for it."""
    dispatcher, token = services.dispatcher, new_token()
    design = Design(Model("small-grid"), takeover_seconds=None)
    class_id = await create_class(services, "Practice against robots", design, None)
    await dispatcher.write(lambda transaction: enrol(transaction, class_id, "You", token))
    classroom, _ = await _student(services, token)
    await add_game(services, classroom, Treatment(), same_values=False, round_seconds=None)
    classroom, _ = await _student(services, token)
    for command in (*(cmd.Delegate(b, True) for b in classroom.plan.seats[1:]), cmd.Start()):
        await dispatcher.execute(classroom.trials[0].auction_id, command)
    return IssuedToken(token)
