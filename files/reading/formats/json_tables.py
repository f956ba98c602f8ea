"""JSON as grids of cells."""

import json
import re
from decimal import Decimal
from typing import Any

from ..grid import Cell, Grid, Unreadable
from ..source import Source


def looks_like_json(text: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{])', text) is not None


def json_grids(source: Source, text: str) -> list[Grid]:
    """A list of objects, an object of such lists, or one object on each line."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            raise source.error(f"an object has a key twice: {[key for key, _ in pairs][:10]}")
        return members

    decoder = json.JSONDecoder(
        parse_float=Decimal, parse_int=Decimal, object_pairs_hook=without_repeats
    )
    documents, at, gap = [], 0, re.compile(r"\s*")
    try:
        while (at := gap.match(text, at).end()) < len(text):  # pyright: ignore[reportOptionalMemberAccess]
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except json.JSONDecodeError as error:
        raise source.error(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    except (RecursionError, ArithmeticError):
        raise source.error("the JSON is nested too deeply, or has an absurd number") from None
    whole = documents[0] if len(documents) == 1 else documents
    if isinstance(whole, list):
        return [_json_grid(source, whole, None)]
    lists = {
        k: v
        for k, v in whole.items()
        if isinstance(v, list) and all(isinstance(e, dict) for e in v)
    }
    return [_json_grid(source, v, k) for k, v in lists.items()] or [
        _json_grid(source, [whole], None)
    ]


def _json_grid(source: Source, entries: list[Any], name: str | None) -> Grid:
    if entries and all(isinstance(entry, list) for entry in entries):
        rows = entries
    else:
        for number, entry in enumerate(entries, 1):
            if not isinstance(entry, dict):
                raise source.error(f"entry {number} is not an object")
        entries = [_with_counts(source, number, entry) for number, entry in enumerate(entries, 1)]
        keys = list(dict.fromkeys(key for entry in entries for key in entry))
        source.check_size(len(entries), len(entries) * len(keys))
        rows = [keys, *([entry.get(key) for key in keys] for entry in entries)]
    return Grid(
        [(at, list(map(_json_cell, row))) for at, row in enumerate(rows)], name, unit="entry"
    )


def _with_counts(source: Source, number: int, entry: dict[str, Any]) -> dict[str, Any]:
    """P3: `quantities` goes into `items`, as a table would write it."""
    if "quantities" not in entry:
        return entry
    counts, items = entry.pop("quantities") or {}, entry.get("items")
    names = [name.strip() for name in items.split("+")] if isinstance(items, str) else items
    names = list(map(str, names)) if isinstance(names, list) else []
    if not isinstance(counts, dict) or not counts.keys() <= set(names):
        raise source.error(f"entry {number}: quantities must give a count for some of its items")
    counted = [name if counts.get(name, 1) == 1 else f"{counts[name]}*{name}" for name in names]
    return entry | {"items": counted} if counts else entry


def _json_cell(value: object) -> Cell:
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    if isinstance(value, str | Decimal):
        return value
    if isinstance(value, list) and all(isinstance(each, str | Decimal) for each in value):
        return [str(each) for each in value]
    # Floats come only from NaN and Infinity, which pandas writes for blanks.
    return str(value) if isinstance(value, float) else Unreadable("is not text, a number or a list")
