"""A class as it is stored. Everything here runs inside a transaction."""

from dataclasses import dataclass
from decimal import Decimal

from pydantic import TypeAdapter
from sqlalchemy.orm import defer
from sqlmodel import col, select

from ...lab.models.economy import Economy, Model
from ...lab.treatments import Treatment
from ...rules.errors import WrongState
from ...rules.money import as_money
from ...rules.names import check_text
from ...rules.ranges import MAX_SECONDS, check_range
from ..access.tokens import token_hash
from ..problems import HttpProblem
from ..storage.schema import AuctionRow, ClassRow, StudentRow, TrialRow
from ..storage.store import Transaction


@dataclass(frozen=True)
class Design:
    model: Model
    groups: int = 1
    # How long a student may be away from an open round before a robot bids for it.
    takeover_seconds: float | None = 30
    conversion_rate: Decimal = Decimal("0.1")
    show_up_fee: Decimal = Decimal(5)

    def __post_init__(self) -> None:
        check_range("groups", self.groups, 1, 100)
        if self.takeover_seconds is not None:
            check_range("takeover_seconds", self.takeover_seconds, 0, MAX_SECONDS)
        check_range("conversion_rate", as_money(self.conversion_rate), 0, 10**6)
        check_range("show_up_fee", as_money(self.show_up_fee), 0, 10**6)


@dataclass(frozen=True)
class Plan:
    design: Design
    # The seats of every group, in the order in which students fill them.
    seats: tuple[str, ...]
    # Secret, because the values are drawn from it.
    seed: str


PLAN, TREATMENT, ECONOMY = TypeAdapter(Plan), TypeAdapter(Treatment), TypeAdapter(Economy)


@dataclass(frozen=True)
class TrialKey:
    auction_id: str
    game: int
    group: int
    treatment: Treatment
    draw: int
    status: str


@dataclass(frozen=True)
class Classroom:
    id: str
    name: str
    plan: Plan
    students: list[StudentRow]
    trials: list[TrialKey]

    @property
    def game(self) -> int:
        return self.trials[-1].game if self.trials else 0

    @property
    def current_trials(self) -> list[TrialKey]:
        return [trial for trial in self.trials if trial.game == self.game]

    def place_of(self, student: StudentRow) -> tuple[int, str]:
        """Students are dealt round the groups, so that groups stay as even as they can."""
        seat, group = divmod(student.number - 1, self.plan.design.groups)
        return group + 1, self.plan.seats[seat]

    def students_of(self, group: int) -> dict[str, StudentRow]:
        placed = ((self.place_of(student), student) for student in self.students)
        return {seat: student for (its_group, seat), student in placed if its_group == group}

    def current_trial(self, group: int) -> TrialKey | None:
        return next((trial for trial in self.current_trials if trial.group == group), None)


def class_row(transaction: Transaction, class_id: str, lock: bool = False) -> ClassRow:
    row = class_id.isalnum() and transaction.session.get(
        ClassRow, class_id, with_for_update=lock or None
    )
    if not row:
        raise HttpProblem(404, "there is no such class")
    return row


def load_class(transaction: Transaction, class_id: str, lock: bool = False) -> Classroom:
    row, session = class_row(transaction, class_id, lock), transaction.session
    students = select(StudentRow).where(StudentRow.class_id == class_id)
    trials = (
        select(TrialRow, AuctionRow.status)
        .options(defer(TrialRow.economy))  # pyright: ignore[reportArgumentType]
        .where(TrialRow.class_id == class_id, TrialRow.auction_id == AuctionRow.id)
        .order_by(col(TrialRow.game), col(TrialRow.group_number))
    )
    return Classroom(
        row.id,
        row.name,
        PLAN.validate_json(row.plan),
        list(session.exec(students.order_by(col(StudentRow.number)))),
        [
            TrialKey(
                t.auction_id,
                t.game,
                t.group_number,
                TREATMENT.validate_json(t.treatment),
                t.draw,
                status,
            )
            for t, status in session.exec(trials)
        ],
    )


def enrol(transaction: Transaction, class_id: str, name: str, token: str) -> None:
    classroom = load_class(transaction, class_id, lock=True)
    name, students = check_text(name, "your name").strip(), classroom.students
    taken = [student.name for student in students]
    if name.casefold() in map(str.casefold, taken):
        reason = f"the name {name!r} is taken; if it was you, ask the instructor for a new link"
        raise WrongState("S8", reason)
    if len(students) >= classroom.plan.design.groups * len(classroom.plan.seats):
        raise WrongState("S8", "every seat is taken; ask the instructor")
    number = len(students) + 1
    transaction.add(StudentRow(class_id=class_id, number=number, name=name, hash=token_hash(token)))


def student_of(transaction: Transaction, token: str | None) -> StudentRow:
    query = select(StudentRow).where(StudentRow.hash == token_hash(token or ""))
    student = transaction.session.exec(query).first()
    if student is None:
        raise HttpProblem(401, "this is no student's token; ask the instructor for a new link")
    return student
