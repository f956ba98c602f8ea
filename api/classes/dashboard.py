"""All of a class's groups at a glance."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from ...lab.debrief.scores import Trial
from ...rules.disclosure import seat_view
from ...rules.state import Status
from ..access.join_codes import code_of
from ..services import Services
from .classroom import Classroom, Design


@dataclass(frozen=True)
class GroupSeat:
    bidder: str
    student: int | None
    name: str | None
    online: bool = False
    submitted: bool = False
    robot: bool = False


@dataclass(frozen=True)
class Group:
    number: int
    seats: list[GroupSeat]
    auction_id: str | None = None
    status: Status | None = None
    round: int = 0
    due_at: datetime | None = None
    revenue: Decimal | None = None


@dataclass(frozen=True)
class Dashboard:
    id: str
    name: str
    code: str | None
    design: Design
    students: int
    game: int
    treatment: str | None
    groups: list[Group]


async def _group(services: Services, classroom: Classroom, number: int) -> Group:
    students, trial = classroom.students_of(number), classroom.current_trial(number)
    auction = trial and await services.dispatcher.get(trial.auction_id)
    online = await services.connected(trial.auction_id) if trial else ()
    seats = []
    for bidder in classroom.plan.seats:
        student = students.get(bidder)
        who = (student.number, student.name) if student else (None, None)
        state = auction and (
            bidder in online,
            seat_view(auction, bidder).submitted,
            auction.seats[bidder].robot,
        )
        seats.append(GroupSeat(bidder, *who, *(state or ())))
    if trial is None or auction is None:
        return Group(number, seats)
    revenue = auction.market.total
    return Group(
        number, seats, trial.auction_id, auction.status, auction.round, auction.due_at, revenue
    )


async def dashboard(services: Services, classroom: Classroom) -> Dashboard:
    design = classroom.plan.design
    return Dashboard(
        id=classroom.id,
        name=classroom.name,
        code=await services.dispatcher.read(lambda transaction: code_of(transaction, classroom.id)),
        design=design,
        students=len(classroom.students),
        game=classroom.game,
        treatment=classroom.trials[-1].treatment.label if classroom.trials else None,
        groups=[await _group(services, classroom, at + 1) for at in range(design.groups)],
    )


async def trials_of(services: Services, classroom: Classroom) -> list[Trial]:
    trials = []
    for key in classroom.trials:
        experiment = await services.experiments.get(key.auction_id)
        assert experiment is not None
        auction = await services.dispatcher.get(key.auction_id)
        # A student who joined after an auction has no share in it.
        students = {
            bidder: student.name
            for bidder, student in classroom.students_of(key.group).items()
            if auction.seats[bidder].name is not None
        }
        trials.append(
            Trial(key.game, key.group, key.treatment, experiment.economy, auction, students)
        )
    return trials
