"""What request bodies have in common."""

from collections.abc import Iterable
from decimal import Decimal

from pydantic import BaseModel, ConfigDict, Field

from ...rules import Limit
from ...rules.limits import Measure, names_in


class Body(BaseModel):
    # A misspelt key, such as a rule's, must not be silently ignored.
    model_config = ConfigDict(extra="forbid")


class RoundBody(Body):
    round: int


class LimitBody(Body):
    """P4. Names come as a list, or joined by + as in a table."""

    name: str
    measure: Measure
    most: Decimal | str = Field(description='A number, or a percentage such as "40%".')
    bidders: list[str] | str | None = None
    items: list[str] | str | None = None
    text: str | None = Field(None, description="Allowed so that a shown limit can be sent back.")


def limits_in(bodies: Iterable[LimitBody]) -> tuple[Limit, ...]:
    return tuple(
        Limit(each.name, each.measure, each.most, names_in(each.bidders), names_in(each.items))
        for each in bodies
    )
