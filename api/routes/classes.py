"""The instructor's side of a class."""

import asyncio
import contextlib
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Response
from pydantic import Field
from sqlmodel import col, select

from ...lab.debrief.scores import Debrief, Trial, debrief
from ...lab.debrief.tidy import tidy_tables
from ...lab.treatments import Treatment
from ...rules import commands as cmd
from ...rules.errors import WrongState
from ...rules.state import Auction
from ..access.callers import AsAdmin
from ..access.tokens import new_token, token_hash
from ..classes.classroom import PLAN, Classroom, Design, class_row, load_class
from ..classes.dashboard import Dashboard, dashboard, trials_of
from ..classes.games import add_game, create_class
from ..problems import HttpProblem
from ..services import Services
from ..storage.schema import ClassRow, StudentRow
from ..storage.store import Transaction
from .bodies import Body
from .downloads import table_download
from .seats import IssuedToken

router = APIRouter(prefix="/api/classes", tags=["classes"])

Action = Literal["start", "close-round", "pause", "resume", "final-round", "cancel"]


class NewClass(Body):
    name: str
    design: Design
    seed: str | None = Field(
        None, max_length=200, description="The same seed draws the same values."
    )


class NewGame(Body):
    treatment: Treatment = Treatment()
    same_values: bool = Field(False, description="Play on the last game's values.")
    round_seconds: float | None = None


class ActionBody(Body):
    action: Action
    rounds: dict[int, int] = Field(
        {}, description="For `close-round`: each group's round, so that a double click closes one."
    )


class PayoutBody(Body):
    conversion_rate: Decimal
    show_up_fee: Decimal


@dataclass(frozen=True)
class ListedClass:
    id: str
    name: str
    created_at: str


async def _classroom(class_id: str, services: AsAdmin) -> Classroom:
    return await services.dispatcher.read(lambda transaction: load_class(transaction, class_id))


TheClass = Annotated[Classroom, Depends(_classroom)]


async def _fresh_dashboard(services: Services, class_id: str) -> Dashboard:
    return await dashboard(services, await _classroom(class_id, services))


@router.post("", status_code=201)
async def create(body: NewClass, services: AsAdmin) -> Dashboard:
    class_id = await create_class(services, body.name, body.design, body.seed)
    return await _fresh_dashboard(services, class_id)


@router.get("")
async def list_classes(services: AsAdmin) -> list[ListedClass]:
    query = select(ClassRow.id, ClassRow.name, ClassRow.created_at)
    newest_first = query.order_by(col(ClassRow.created_at).desc())
    rows = await services.dispatcher.read(lambda each: each.session.exec(newest_first).all())
    return [ListedClass(*row) for row in rows]


@router.get("/{class_id}")
async def read_class(classroom: TheClass, services: AsAdmin) -> Dashboard:
    return await dashboard(services, classroom)


@router.post("/{class_id}/games", status_code=201)
async def prepare_game(body: NewGame, classroom: TheClass, services: AsAdmin) -> Dashboard:
    """Create the next auction in every group. Students then see their values and instructions."""
    await add_game(services, classroom, body.treatment, body.same_values, body.round_seconds)
    return await _fresh_dashboard(services, classroom.id)


def _command(body: ActionBody, group: int, auction: Auction) -> cmd.Command:
    return {
        "start": cmd.Start(),
        "close-round": cmd.CloseRound(body.rounds.get(group, 0)),
        "pause": cmd.Pause(),
        "resume": cmd.Resume(),
        "final-round": cmd.AnnounceFinalRound(auction.round + 1),
        "cancel": cmd.Cancel(),
    }[body.action]


@router.post("/{class_id}/control")
async def control_groups(body: ActionBody, classroom: TheClass, services: AsAdmin) -> Dashboard:
    """Do one thing in every group where it applies. Starting gives the empty seats to robots."""

    async def act(auction_id: str, group: int) -> None:
        auction = await services.dispatcher.get(auction_id)
        if body.action == "start" and auction.status == "draft":
            for bidder in auction.seats.keys() - classroom.students_of(group):
                await services.dispatcher.execute(auction_id, cmd.Delegate(bidder, True))
        with contextlib.suppress(WrongState):
            await services.dispatcher.execute(auction_id, lambda now: _command(body, group, now))

    await asyncio.gather(*(act(each.auction_id, each.group) for each in classroom.current_trials))
    return await _fresh_dashboard(services, classroom.id)


@router.post("/{class_id}/students/{number}/reissue", status_code=201)
async def reissue_student(number: int, classroom: TheClass, services: AsAdmin) -> IssuedToken:
    """A new token for a student who lost its device. The old one stops working."""
    if not 1 <= number <= len(classroom.students):
        raise HttpProblem(404, "there is no such student")
    token = new_token()

    def store(transaction: Transaction) -> None:
        transaction.session.get_one(StudentRow, (classroom.id, number)).hash = token_hash(token)

    await services.dispatcher.write(store)
    group, bidder = classroom.place_of(classroom.students[number - 1])
    if trial := classroom.current_trial(group):
        await services.dispatcher.execute(trial.auction_id, cmd.ReissueLink(bidder))
    return IssuedToken(token)


@router.put("/{class_id}/payout")
async def set_payout(body: PayoutBody, classroom: TheClass, services: AsAdmin) -> Dashboard:
    plan = replace(classroom.plan, design=replace(classroom.plan.design, **body.model_dump()))

    def store(transaction: Transaction) -> None:
        class_row(transaction, classroom.id).plan = PLAN.dump_json(plan).decode()

    await services.dispatcher.write(store)
    return await _fresh_dashboard(services, classroom.id)


def _debrief(classroom: Classroom, trials: list[Trial]) -> Debrief:
    design, names = classroom.plan.design, [student.name for student in classroom.students]
    return debrief(trials, names, design.conversion_rate, design.show_up_fee)


@router.get("/{class_id}/debrief")
async def read_debrief(classroom: TheClass, services: AsAdmin) -> Debrief:
    return await asyncio.to_thread(_debrief, classroom, await trials_of(services, classroom))


@router.get("/{class_id}/export/{name}", response_class=Response)
async def export_class(name: str, classroom: TheClass, services: AsAdmin) -> Response:
    """`all.xlsx`, or one table, such as `bids.csv` or `codebook.csv`."""
    trials = await trials_of(services, classroom)
    return await asyncio.to_thread(
        lambda: table_download(tidy_tables(trials, _debrief(classroom, trials)), name)
    )
