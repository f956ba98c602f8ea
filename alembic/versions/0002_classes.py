"""Classes, their students and their auctions."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "classroom",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("plan", sa.Text, nullable=False),
        sa.Column("created_at", sa.String, nullable=False),
    )
    op.create_table(
        "student",
        sa.Column("class_id", sa.String, sa.ForeignKey("classroom.id"), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("name", sa.String, nullable=False),
        sa.Column("hash", sa.String, nullable=False, index=True, unique=True),
    )
    op.create_table(
        "trial",
        sa.Column("auction_id", sa.String, sa.ForeignKey("auction.id"), primary_key=True),
        sa.Column("class_id", sa.String, sa.ForeignKey("classroom.id"), nullable=False, index=True),
        sa.Column("game", sa.Integer, nullable=False),
        sa.Column("group_number", sa.Integer, nullable=False),
        sa.Column("draw", sa.Integer, nullable=False),
        sa.Column("treatment", sa.String, nullable=False),
        sa.Column("economy", sa.Text, nullable=False),
    )
