"""A file sent as the raw body of a request, with the options for reading it in the query."""

from dataclasses import dataclass
from typing import Annotated, Generic, Literal, TypeVar

from fastapi import Depends, Query, Request
from pydantic import BaseModel, Field

from ...files.reading.source import ReadOptions, Source, named_columns

Row = TypeVar("Row")

UPLOAD = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


class ReadQuery(BaseModel):
    """Each is the option of `bidladder clear` that an error message may ask for."""

    filename: str = Field("upload", max_length=255, description="Named in errors.")
    decimal: Literal["point", "comma"] | None = None
    separator: str | None = None
    case: Literal["fold", "keep"] | None = None
    sheet: str | None = None
    encoding: str | None = None
    column: list[str] = []
    ignore: list[str] = []
    round_to: int | None = None


@dataclass(frozen=True)
class Parsed(Generic[Row]):
    rows: list[Row]
    warnings: list[str]


async def _source(request: Request, query: Annotated[ReadQuery, Query()]) -> Source:
    plain = query.model_dump(exclude={"filename", "column", "ignore"})
    options = ReadOptions(**plain, columns=named_columns(query.column), ignore=tuple(query.ignore))
    return Source(query.filename, await request.body(), options)


Upload = Annotated[Source, Depends(_source)]
