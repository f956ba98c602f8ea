"""What request bodies have in common."""

from pydantic import BaseModel, ConfigDict


class Body(BaseModel):
    # A misspelt key, such as a rule's, must not be silently ignored.
    model_config = ConfigDict(extra="forbid")


class RoundBody(Body):
    round: int
