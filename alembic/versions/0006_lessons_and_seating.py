"""Saved lessons, a seat for each student in each game, and what an instructor can correct."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false())


def upgrade() -> None:
    op.create_table("deleted_auction", sa.Column("id", sa.String, primary_key=True))
    op.create_table(
        "lesson",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("data", sa.Text, nullable=False),
        sa.Column("created_at", sa.String, nullable=False),
    )
    op.add_column("classroom", _flag("archived"))
    for name in ("parent", "message", "message_at"):
        op.add_column("classroom", sa.Column(name, sa.String))
    op.create_index("ix_classroom_parent", "classroom", ["parent"])
    op.add_column("student", _flag("removed"))
    op.add_column("student", sa.Column("seen_at", sa.Float))
    op.add_column("student", sa.Column("mistakes", sa.Integer))
    op.add_column("trial", sa.Column("settings", sa.Text))
    op.add_column("trial", sa.Column("step", sa.Integer))
    seating = op.create_table(
        "seating",
        sa.Column("class_id", sa.String, sa.ForeignKey("classroom.id"), primary_key=True),
        sa.Column("game", sa.Integer, primary_key=True),
        sa.Column("student", sa.Integer, primary_key=True),
        sa.Column("group_number", sa.Integer, nullable=False),
        sa.Column("bidder", sa.String, nullable=False),
        _flag("played"),
        sa.UniqueConstraint(
            "class_id", "game", "group_number", "bidder", name="one_student_a_seat"
        ),
    )
    for class_id, plan in _rows("SELECT id, plan FROM classroom"):
        op.bulk_insert(seating, _seats_by_number(class_id, json.loads(plan)))


def _rows(query: str, **parameters: object) -> list[sa.Row]:
    return list(op.get_bind().execute(sa.text(query), parameters))


def _seats_by_number(class_id: str, plan: dict) -> list[dict[str, object]]:
    """Before this revision, a student's number decided its seat in every game."""
    claims = _rows(
        "SELECT game, group_number, data FROM trial JOIN event USING (auction_id) "
        "WHERE class_id = :id AND data LIKE '%seat_claimed%'",
        id=class_id,
    )
    claimed = {
        (game, group, event["bidder"])
        for game, group, data in claims
        if (event := json.loads(data))["type"] == "seat_claimed" and event["name"]
    }
    games = _rows("SELECT DISTINCT game FROM trial WHERE class_id = :id", id=class_id) or [(0,)]
    rows = []
    for (number,) in _rows("SELECT number FROM student WHERE class_id = :id", id=class_id):
        seat, before = divmod(number - 1, plan["design"]["groups"])
        group, bidder = before + 1, plan["seats"][seat]
        rows += (
            {"class_id": class_id, "game": game, "student": number, "group_number": group}
            | {"bidder": bidder, "played": (game, group, bidder) in claimed}
            for (game,) in games
        )
    return rows
