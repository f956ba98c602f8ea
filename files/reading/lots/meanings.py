"""What each distinct text in the column of lots is taken to mean, so far."""

from collections.abc import Iterable
from itertools import chain

from ..cells.text import clean
from ..findings import Choice, choice
from ..options import ReadOptions
from ..table import Row


class Meanings:
    def __init__(self, rows: dict[str, Row], options: ReadOptions) -> None:
        # The first row that has each text.
        self.rows = rows
        self.parts: dict[str, list[str]] = {}
        # For "1 or 2"; and for "all", the lots that it excepts. Such texts have no parts.
        self.alternatives: dict[str, list[list[str]]] = {}
        self.wholes: dict[str, list[str]] = {}
        self.bad: set[str] = set()
        self.has_grown = False
        # Counts the changes.
        self.version = 0
        self.answers = {clean(text): clean(meaning) for text, meaning in options.lots.items()}
        # Names that the user has said are lots.
        self.literal = {text for text, meaning in self.answers.items() if text == meaning}
        self._first_rows: dict[str, Row] = {}
        self._names: dict[str, None] | None = None
        self._alone: set[str] | None = None

    def lists(self) -> Iterable[list[str]]:
        return chain(self.parts.values(), *self.alternatives.values(), self.wholes.values())

    def names(self) -> dict[str, None]:
        if self._names is None:
            self._names = dict.fromkeys(chain.from_iterable(self.lists()))
        return self._names

    def alone(self) -> set[str]:
        """The names that some bid is on by themselves."""
        if self._alone is None:
            self._alone = {parts[0] for parts in self.lists() if len(parts) == 1}
        return self._alone

    def changed(self) -> None:
        self._first_rows, self._names, self._alone = {}, None, None
        self.version += 1

    def rewrite(self, changes: dict[str, list[str]]) -> None:
        def rewritten(parts: list[str]) -> list[str]:
            if changes.keys().isdisjoint(parts):
                return parts
            return [new for old in parts for new in changes.get(old, [old])]

        if changes := {
            old: new
            for old, new in changes.items()
            if old not in self.literal and old in self.names()
        }:
            growing = {old: len(new) - 1 for old, new in changes.items() if len(new) > 1}
            self.has_grown |= bool(growing)
            self.check_size(sum(growing.get(name, 0) for parts in self.lists() for name in parts))
            self.parts = {text: rewritten(parts) for text, parts in self.parts.items()}
            self.wholes = {text: rewritten(parts) for text, parts in self.wholes.items()}
            for options in self.alternatives.values():
                options[:] = map(rewritten, options)
            self.changed()

    def row_of(self, name: str) -> Row:
        if not self._first_rows:
            for text, row in reversed(self.rows.items()):
                lists = [
                    self.parts[text],
                    *self.alternatives.get(text, []),
                    self.wholes.get(text, []),
                ]
                self._first_rows.update(dict.fromkeys(chain([clean(text)], *lists), row))
            # A name is best shown where it stands alone.
            singles = ((parts[0], text) for text, parts in self.parts.items() if len(parts) == 1)
            self._first_rows.update((name, self.rows[text]) for name, text in reversed([*singles]))
        return self._first_rows[name]

    def check_size(self, lots: int) -> None:
        """Ranges and "all" make many lots of few letters."""
        source = next(iter(self.rows.values())).table.source
        if lots > (most := source.max_cells // 10):
            raise source.error(f"its ranges and lists come to more than the limit of {most:,} lots")

    def fault(self, text: str, cause: str, *choices: Choice) -> None:
        self.bad.add(text)
        self.rows[text].fault(cause, *choices)


def naming_its_lots(text: str) -> Choice:
    return choice("name its lots, joined by +", "lots", f"{clean(text)}=", blank="lots")
