"""The record of an auction: one JSON file with all its events under a hash chain.

docs/records.md gives the format. Every later release must read each version that was written.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from pydantic import TypeAdapter

from ...rules import Bid, Item, Result
from ...rules.setup import Payment
from ..reading.source import Source
from ..writing.results import decimal_text
from .event_log import FIRST_HASH, canonical_json, chain, digest

FORMAT, VERSION = "bidladder-record", 1


@dataclass(frozen=True)
class TableTerms:
    """How a table was cleared. These are the keywords of `clear`."""

    deadline: float | None
    seed: int
    max_level: int | None
    exclusive: bool
    solver: str
    payment: Payment


@dataclass(frozen=True)
class TableReceived:
    terms: TableTerms
    items: Sequence[Item] | None
    bids: Sequence[Bid]


@dataclass(frozen=True)
class TableCleared:
    result: Result


TABLE_EVENTS = {
    "table_received": TypeAdapter(TableReceived),
    "table_cleared": TypeAdapter(TableCleared),
}


def record_text(kind: str, seed: str, events: Iterable[tuple[str, bool]]) -> str:
    """`events` holds each event's canonical JSON, and whether to withhold it."""
    lines, head = [], FIRST_HASH
    for text, withheld in events:
        head = chain(head, digest(text))
        member = f'"withheld": "{digest(text)}"' if withheld else f'"event": {text}'
        lines.append(f'{{"hash": "{head}", {member}}}')
    summary = {"format": FORMAT, "version": VERSION, "kind": kind, "seed": seed}
    summary |= {"seed_hash": digest(seed), "hash": head}
    # One event on each line, so that people can read and compare records with ordinary tools.
    return json.dumps(summary)[:-1] + ', "events": [\n' + ",\n".join(lines) + "\n]}\n"


def table_record(received: TableReceived, result: Result) -> str:
    def text(name: str, event: TableReceived | TableCleared) -> str:
        data = json.loads(json.dumps(asdict(event), default=decimal_text))
        return canonical_json({"type": name, **data})

    texts = [text("table_received", received), text("table_cleared", TableCleared(result))]
    return record_text("table", str(received.terms.seed), ((each, False) for each in texts))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a key given twice, a person could read one amount while another is checked."""
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("an object has the same key twice")
    return members


def load_record(source: Source) -> dict[str, Any]:
    try:
        record = json.loads(source.data, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise source.error(f"this is not a Bidladder record: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise source.error("this is not a Bidladder record")
    if record.get("version") != VERSION:
        raise source.error(f"this record has version {record.get('version')!r}; upgrade Bidladder")
    return record
