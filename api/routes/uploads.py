"""A file sent as the raw body of a request."""

from typing import Annotated

from fastapi import Depends, Query, Request

from ...files.tables import Source

UPLOAD = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


async def _source(
    request: Request,
    filename: Annotated[str, Query(max_length=255, description="Named in errors.")] = "upload",
) -> Source:
    return Source(filename, await request.body())


Upload = Annotated[Source, Depends(_source)]
