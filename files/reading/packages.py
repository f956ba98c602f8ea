"""Reading which items each row names. Where a guess could change the winner, it asks."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from .headers import plain
from .numbers import BLANKS
from .tables import Table, clean

Names = Sequence[str]

_SEPARATORS = "+;|,\n"
_OTHER_JOINERS = re.compile(r" and | to | ?[&/\\\u2013\uff0b\uff0c\u3001-] ?")
_IN = frozenset(["1", "1.0", "1,0", "x", "\u00d7", "y", "yes", "true", "✓", "✔", "✔️", "✅", "☑"])
_OUT = BLANKS | {"0", "0.0", "0,0", "n", "no", "false"}
_NOT_ITEMS = re.compile(
    r"(bid )?(id|no|nr|number)?|notes?|comments?|round|quantity|qty|date|"
    r".*\b(paid|valid|signed|approved)"
)


def read_packages(table: Table, known: Collection[str] | None) -> list[Names]:
    packages = _split_cells(table, known) if "items" in table.columns else _ticked(table)
    spelling = one_spelling(table, "item", packages, known or ())
    return [[spelling.get(n, n) for n in names] for names in packages] if spelling else packages


def _folded(name: str) -> str:
    """The same for "Lot 01", "lot1" and "LOT 1.0"."""
    plain_text = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"(?<![\d.])0+(?=\d)|(?<=\d)\.0$| ", "", plain_text)


def one_spelling(
    table: Table, what: str, rows: Sequence[Names], known: Iterable[str] = ()
) -> dict[str, str]:
    """The names to respell under `--case fold`. Without `--case`, such names are faults."""
    policy, known = table.source.options.case, list(known)
    first, settled, respelt = {_folded(name): name for name in known}, set(known), {}
    for index, names in enumerate(rows if policy != "keep" else ()):
        if settled.issuperset(names):
            continue
        for name in [name for name in names if name not in settled]:
            settled.add(name)
            if (other := first.setdefault(_folded(name), name)) != name:
                respelt[name] = other
                if policy is None:
                    cause = f"the {what} {name!r} differs from {other!r} only by case or spelling"
                    table.fault(index, f"{cause}; say --case fold if they are one, or --case keep")
    return respelt


def _split_cells(table: Table, known: Collection[str] | None) -> list[Names]:
    separator = table.source.options.separator
    packages: list[Names] = []
    # The rows that each separator was used in; "" for those that were not split.
    used: dict[str, list[int]] = {}
    for index, cell in enumerate(table.columns["items"]):
        if isinstance(cell, list):
            packages.append([clean(name) for name in cell])
            continue
        text = (
            table.text(index, cell, "package")
            if not isinstance(cell, str) or cell[:1] in "#='"
            else cell.strip()
        )
        if known is not None and separator is None and clean(text) in known:
            packages.append([clean(text)])
            continue
        bracketed = text[:1] + text[-1:] in ("[]", "{}", "()") and not re.search(
            r"[\[\]{}()]", text[1:-1]
        )
        text = text[1:-1] if bracketed else text
        marks = [mark for mark in _SEPARATORS if mark in text]
        if separator is not None:
            mark = {"space": " ", "none": ""}.get(separator, separator)
        elif len(marks) > 1:
            mark = _pick_separator(table, index, text, marks, known)
        else:
            mark = marks[0] if marks else ""
        names = (clean(text) if mark == " " else text).split(mark) if mark else [text]
        packages.append([clean(name.strip(" '\"") if bracketed else name) for name in names])
        used.setdefault(mark, []).append(index)
    for index, names in enumerate(packages):
        if "" in names:
            table.fault(
                index,
                "the package has an empty item name" if any(names) else "the package is empty",
            )
    if separator is None:
        if known is None:
            _check_other_joiners(table, packages)
        _check_spaces(table, packages, known, separated=any(len(names) > 1 for names in packages))
        for mark in used.keys() & {",", "\n"} if known is None else ():
            if used.keys() - {mark, ""}:
                _check_commas(table, packages, used[mark])
    return packages


def _pick_separator(
    table: Table, index: int, text: str, marks: list[str], known: Collection[str] | None
) -> str:
    for mark in marks:
        names = text.split(mark)
        # A line break beside another separator is only wrapping.
        if marks == [mark, "\n"] or (known and all(clean(name) in known for name in names)):
            return mark
    table.fault(
        index,
        f"{clean(text)[:60]!r} holds both {marks[0]!r} and {marks[1]!r}; "
        "say which --separator joins items",
    )
    return marks[0]


def _check_commas(table: Table, packages: list[Names], with_commas: list[int]) -> None:
    """Beside other separators, a comma or line break may be inside a name: "Portland, OR"."""
    rows = set(with_commas)
    elsewhere = {
        name for index, names in enumerate(packages) if index not in rows for name in names
    }
    for index in with_commas:
        if not elsewhere.issuperset(packages[index]):
            cause = f"{', '.join(packages[index])[:60]!r} may be one item or several"
            table.fault(index, f"{cause}; join all packages alike, or say which --separator does")


def _check_other_joiners(table: Table, packages: list[Names]) -> None:
    """Taken for one item, "A & B" could be sold beside A and beside B."""
    names = {name for some in packages for name in some}
    split = ((name, _OTHER_JOINERS.split(name)) for name in names)
    doubtful = {name for name, parts in split if len(parts) > 1 and names.issuperset(parts)}
    for index, some in enumerate(packages if doubtful else ()):
        for name in doubtful.intersection(some):
            hint = "join items with +, or say --separator + if it is one name"
            table.fault(index, f"{name[:60]!r} is made of other items' names; {hint}")


def _shape(word: str) -> str:
    return (
        "A"
        if len(word) == 1 and word.isalpha()
        else re.sub(r"[^\W\d]*\d+", lambda m: "A1" if m[0][0].isalpha() else "1", word)
    )


def _check_spaces(
    table: Table, packages: list[Names], known: Collection[str] | None, separated: bool
) -> None:
    names = set(known) if known is not None else {name for names in packages for name in names}
    spaced = {
        n: n.split()
        for some in packages
        for n in some
        if " " in n and (known is None or n not in names)
    }
    places: dict[str, set[int]] = {}
    for words in spaced.values():
        for place, word in enumerate(words):
            places.setdefault(word, set()).add(place)

    def may_be_several(words: list[str]) -> bool:
        if names.issuperset(words) or separated or known is not None:
            return names.issuperset(words)
        alike = len(set(map(_shape, words))) == 1
        return alike or any(word in names or len(places[word]) > 1 for word in words)

    doubtful = {name for name, words in spaced.items() if may_be_several(words)}
    ranks = table.texts("priority") if spaced and not separated and known is None else None
    for index, some in enumerate(packages if spaced else ()):
        for name in some:
            if name in doubtful or (
                ranks and name in spaced and ranks[index].strip("0").casefold() not in BLANKS
            ):
                hint = "say --separator space if so, or --separator + if it is one name"
                table.fault(index, f"the spaces in {name[:60]!r} may separate items; {hint}")
    if ranks is not None:
        table.source.note(
            f"no row joins items, so a name such as {next(iter(spaced))!r} is read as one item"
        )


def _ticked(table: Table) -> list[Names]:
    """One column for each item, ticked in the rows that hold it."""
    packages: list[list[str]] = [[] for _ in table.lines]
    headers, rest = set(), []
    for header, cells in table.others:
        marks = [
            str(c.normalize() if isinstance(c, Decimal) else c).strip().casefold() for c in cells
        ]
        # A column with a name such as "No" or "Round" is an item only if it is plainly used as one.
        if _NOT_ITEMS.fullmatch(plain(header)):
            ticks = _IN.intersection(marks)
            is_item = (
                plain(header) in ("no", "id", "nr")
                and ticks
                and _OUT.issuperset(set(marks) - ticks)
                and _OUT.intersection(marks) - {"0"}
            )
        else:
            is_item = (
                _IN.intersection(marks) or _OUT.issuperset(marks) or any(map(str.isdigit, marks))
            )
        if not is_item:
            rest.append((header, cells))
            continue
        if header in headers:
            table.fault(-1, f"the item {header!r} has two columns")
        headers.add(header)
        for index, mark in enumerate(marks):
            if mark in _IN:
                packages[index].append(header)
            elif mark not in _OUT:
                hint = f"use 1, x, 0 or nothing, or say --ignore '{header}' if it is no item"
                table.fault(index, f"{mark[:30]!r} under the item {header!r} is not a tick; {hint}")
    table.others = rest
    if not any(packages) and packages:
        table.problems.clear()
        table.fault(-1, "no column holds the items; rename one, or say --column items=HEADER")
        table.raise_problems()
    listed = ", ".join(sorted(headers)[:30]) + ", ..." * (len(headers) > 30)
    table.source.note(
        f"these columns are read as items: {listed}; say --ignore for any that is not"
    )
    for index, names in enumerate(packages):
        if not names:
            table.fault(index, "no item is ticked")
    return list(packages)
