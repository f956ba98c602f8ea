"""Creating a class, and the games that it plays: one auction for each group."""

import asyncio
import secrets
from dataclasses import replace

from ...lab.models.economy import Economy, draw_economy, draw_values
from ...lab.treatments import Treatment
from ...rules.errors import WrongState
from ...rules.names import check_text
from ...rules.setup import Setup
from ..access.join_codes import add_join_code
from ..running.creation import create_auction, new_seed
from ..services import Services
from ..storage.schema import ClassRow, TrialRow
from ..storage.store import Transaction
from .classroom import ECONOMY, PLAN, TREATMENT, Classroom, Design, Plan, load_class


async def create_class(services: Services, name: str, design: Design, seed: str | None) -> str:
    check_text(name, "the class's name", 150)
    _, valuations = await asyncio.to_thread(draw_values, design.model, 0)
    plan = Plan(design, tuple(valuations), seed or new_seed())
    class_id = secrets.token_hex(6)

    def store(transaction: Transaction) -> None:
        text, now = PLAN.dump_json(plan).decode(), transaction.now().isoformat()
        transaction.add(ClassRow(id=class_id, name=name, plan=text, created_at=now))
        add_join_code(transaction, class_id, "class")

    await services.dispatcher.write(store)
    return class_id


def _require_games_over(classroom: Classroom) -> None:
    if any(trial.status not in ("closed", "cancelled") for trial in classroom.trials):
        raise WrongState("M12", f"auction {classroom.game} has not ended in every group")


async def add_game(
    services: Services,
    classroom: Classroom,
    treatment: Treatment,
    same_values: bool,
    round_seconds: float | None,
) -> None:
    """All groups play on the same draw, so that they can be compared."""
    _require_games_over(classroom)
    plan, game = classroom.plan, classroom.game + 1
    model = plan.design.model
    draw = classroom.trials[-1].draw if same_values and classroom.trials else game
    rules = replace(
        treatment.rules(model.name), round_seconds=round_seconds, close_when_all_submitted=True
    )
    economy: Economy = await asyncio.to_thread(
        draw_economy, model, f"{plan.seed} {draw}", services.pool
    )

    def store(transaction: Transaction) -> None:
        _require_games_over(load_class(transaction, classroom.id, lock=True))
        for group in range(1, plan.design.groups + 1):
            name = classroom.name
            if game > 1 or plan.design.groups > 1:
                name += f": auction {game}, group {group}"
            setup = Setup(
                name, treatment.format, economy.items, economy.bidders(), rules, new_seed()
            )
            row = TrialRow(
                auction_id=create_auction(transaction, setup, "links").id,
                class_id=classroom.id,
                game=game,
                group_number=group,
                draw=draw,
                treatment=TREATMENT.dump_json(treatment).decode(),
                economy=ECONOMY.dump_json(economy).decode(),
            )
            transaction.add(row)

    await services.dispatcher.write(store)
