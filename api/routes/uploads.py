"""Files sent in a request, with the options for reading them in the query."""

from dataclasses import dataclass, replace
from typing import Annotated, Generic, TypeVar

from fastapi import Depends, Query, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, TypeAdapter, ValidationError
from starlette.datastructures import UploadFile

from ...files.reading.options import (
    Case,
    CountOrSkip,
    DecimalMark,
    Formulas,
    LayoutName,
    PackagePrice,
    PercentMeaning,
    options_from_flags,
)
from ...files.reading.preview import Preview
from ...files.reading.source import Source, is_lock_file
from ...rules import InputError, Item

Row = TypeVar("Row")

_FILE = {"type": "string", "format": "binary"}
_RAW = {"application/octet-stream": {"schema": _FILE}}
_FORM = {
    "type": "object",
    "required": ["files"],
    "properties": {
        "files": {"type": "array", "items": _FILE},
        "items": _FILE | {"description": "The `rows` of an item table that was read, as JSON."},
    },
}
UPLOAD = {"requestBody": {"required": True, "content": _RAW}}
UPLOADS = {
    "requestBody": {"required": True, "content": _RAW | {"multipart/form-data": {"schema": _FORM}}}
}

_ITEMS = TypeAdapter(list[Item])


class ReadQuery(BaseModel):
    """Each is the option of `bidladder clear` that an error message may ask for."""

    filename: str = Field("upload", max_length=255, description="Named in errors.")
    decimal: DecimalMark | None = None
    separator: str | None = None
    case: Case | None = None
    sheet: str | None = None
    encoding: str | None = None
    column: list[str] = []
    ignore: list[str] = []
    round_to: int | None = None
    layout: LayoutName | None = None
    hidden: CountOrSkip | None = None
    struck: CountOrSkip | None = None
    skip: list[str] = []
    keep: list[str] = []
    lots: list[str] = []
    package_price: PackagePrice | None = None
    percent: PercentMeaning | None = None
    rate: list[str] = []
    formulas: Formulas | None = None

    def source(self, data: bytes) -> Source:
        return Source(
            self.filename, data, options_from_flags(**self.model_dump(exclude={"filename"}))
        )


@dataclass(frozen=True)
class Parsed(Generic[Row]):
    rows: list[Row]
    warnings: list[str]
    preview: Preview


@dataclass(frozen=True)
class BidFiles:
    sources: list[Source]
    items: list[Item] | None = None


async def _source(request: Request, query: Annotated[ReadQuery, Query()]) -> Source:
    return query.source(await request.body())


async def _bid_files(request: Request, query: Annotated[ReadQuery, Query()]) -> BidFiles:
    if not request.headers.get("content-type", "").startswith("multipart/form-data"):
        return BidFiles([query.source(await request.body())])
    shared = query.source(b"")
    async with request.form() as form:
        sources = [
            replace(shared, name=file.filename or query.filename, data=await file.read())
            for file in form.getlist("files")
            if isinstance(file, UploadFile) and not is_lock_file(file.filename or "")
        ]
        given = form.get("items")
        items = await given.read() if isinstance(given, UploadFile) else given
    if not sources:
        raise InputError("the form has no file of bids under the name files")
    if len({source.name for source in sources}) < len(sources):
        raise InputError("two of the files have the same name; rename one")
    try:
        return BidFiles(sources, None if items is None else _ITEMS.validate_json(items))
    except ValidationError as error:
        found = [each | {"loc": ("body", "items", *each["loc"])} for each in error.errors()]
        raise RequestValidationError(found) from None


Upload = Annotated[Source, Depends(_source)]
BidUpload = Annotated[BidFiles, Depends(_bid_files)]
