"""What several servers share: who is online and, on PostgreSQL, the queue of rounds to clear."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "presence",
        sa.Column("server", sa.String, primary_key=True),
        sa.Column("bidders", sa.Text, nullable=False),
        sa.Column("seen_at", sa.Float, nullable=False),
    )
    connection = op.get_bind()
    if connection.dialect.name == "postgresql":
        from procrastinate.schema import SchemaManager

        # This is the installed version's schema. Moving its pin in pyproject.toml needs a
        # migration that applies Procrastinate's own migrations to older databases.
        connection.connection.cursor().execute(SchemaManager.get_schema())
