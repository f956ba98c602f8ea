"""Names that may not be lots of their own. "1 with 2" would be sold beside 1 and beside 2."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import pairwise

from ..cells.text import BLANKS, clean, folded, words_of
from ..findings import choice, quoted
from ..grid import Moment
from .catalogue import Catalogue
from .doubts import Doubt, Doubts
from .syntax import DATE, LOT_WORDS, TYPED_SUM, described, numbered, stem_of
from .wording import PACKAGE_NAME, all_in

_MADE_OF_A_LIST = "is a number that a spreadsheet may have made of a list"
# Days since 1900, for the years 2000 to 2063.
_DATE_SERIALS = range(36526, 60000)


def check_names(
    names: list[str], catalogue: Catalogue, doubts: Doubts, guesses_lists: bool
) -> None:
    """For a table with no item table beside it."""
    survey = _Survey(catalogue, doubts)
    checks = [survey.date, survey.number, survey.footnoted, survey.package, survey.same_number]
    checks += [survey.letters, survey.numbers_within, survey.names_within] if guesses_lists else []
    for name in names:
        if doubt := next(filter(None, (check(name) for check in checks)), None):
            doubts.add(doubt)


def _ascend(numbers: list[str]) -> bool:
    return all(int(low) < int(high) for low, high in pairwise(numbers))


def _shape(name: str) -> str:
    return re.sub(r"\d+", "0", name)


class _Survey:
    def __init__(self, catalogue: Catalogue, doubts: Doubts) -> None:
        self.catalogue, self.doubts = catalogue, doubts
        names = catalogue.names
        self.heads = {
            name: head for name in names if not DATE.fullmatch(name) and (head := numbered(name))
        }
        # Lists of such lots are what a spreadsheet turns into dates and numbers.
        self.has_numbers = any(
            head.number.isdigit()
            and (not head.stem or head.stem in LOT_WORDS or len(self.heads) * 2 > len(names))
            for head in self.heads.values()
        )
        self.stem_counts = Counter(head.stem for head in self.heads.values())
        self.by_number: dict[str, list[str]] = {}
        for name, head in self.heads.items():
            self.by_number.setdefault(head.number, []).append(name)
        # "1A" and "1B" under "1".
        self.lettered: dict[str, list[str]] = {}
        for name, head in self.heads.items():
            if head.number[0].isdigit() and head.number[-1].isalpha():
                self.lettered.setdefault(head.number[:-1], []).append(name)
        self.are_all_packages = all(map(PACKAGE_NAME.fullmatch, names))
        self.integers = sorted(int(n) for n in self.by_number if n.isdigit())
        self.by_words = {tuple(words_of(name)): name for name in names if not name.isdigit()}
        self.word_counts = Counter(word for words in self.by_words for word in set(words))
        numbers = {
            name: re.findall(r"[0-9]{1,9}", name) for name in names if name not in self.heads
        }
        shapes = Counter(map(_shape, numbers))
        # Beside "1.1" or "2.1", "1.2" is part of a way of numbering.
        self.schemes = {
            _shape(n) for n, each in numbers.items() if shapes[_shape(n)] > 1 and not _ascend(each)
        }

    def date(self, name: str) -> Doubt | None:
        if not DATE.fullmatch(name):
            return None
        if self.has_numbers or isinstance(self.doubts.row_of(name).cell("items"), Moment):
            return Doubt(
                name, "is a date or a time, which a spreadsheet may have made of a list such as 1-3"
            )
        return None

    def number(self, name: str) -> Doubt | None:
        cause = _MADE_OF_A_LIST
        if TYPED_SUM.fullmatch(name):
            return Doubt(
                name, cause, [self.catalogue.spell_all(re.findall(r"\d+", name))] * ("+" in name)
            )
        if (
            re.fullmatch(r"-\d+|0\.\d+|\d+\.\d{4,}|\d+(\.\d+)?([Ee]\+\d+|%)", name)
            and self.has_numbers
        ):
            return Doubt(name, cause)
        if not re.fullmatch(r"[0-9]{3,9}", name) or len(self.integers) < 2:
            return None
        # Only a number that is over ten times most of the others stands out.
        smaller = bisect_left(self.integers, int(name) / 10)
        if 2 * smaller < len(self.integers):
            return None
        usual = self.integers[smaller - 1]
        size = len(str(usual))
        pieces = [name[at : at + size] for at in range(0, len(name), size)]
        if _ascend(pieces) and all(map(self.catalogue.has, pieces)):
            return Doubt(name, cause, [self.catalogue.spell_all(pieces)])
        if int(name) in _DATE_SERIALS and usual < 1000:
            return Doubt(
                name, "is a number that a spreadsheet may have made of a date, and that of a list"
            )
        return None

    def package(self, name: str) -> Doubt | None:
        whole, words = all_in(name), words_of(name)
        if whole and whole.noun and self.word_counts[words[-1]] == 1 and not name.istitle():
            return Doubt(name, "may stand for several lots", [["all"]])
        if whole and whole.noun.endswith("s") and self.word_counts[stem_of(whole.noun)]:
            return Doubt(name, "may stand for several lots", [["all"]])
        if PACKAGE_NAME.fullmatch(name) and not self.are_all_packages:
            return Doubt(name, "may stand for several lots", [["all"]])
        return None

    def same_number(self, name: str) -> Doubt | None:
        """ "2" beside "Berth 2", "Item 2" beside "Lot 2", or "Lot 2 (revised)" beside "Lot 2"."""
        cause, head = "may be another name for a lot", self.heads.get(name)
        if head is None:
            twins = (
                self.catalogue.spellings.get(self.catalogue.key(name), [])
                if described(name)
                else []
            )
            plain = [other for other in twins if other in self.heads]
            return Doubt(name, cause, [plain[:1]]) if plain else None
        if head.stem and head.stem not in LOT_WORDS:
            return None
        parts = self.lettered.get(head.number, [])
        if (
            len(parts) > 1
            and name in self.catalogue.alone
            and head.number.isdigit()
            and all(self.heads[part].stem in LOT_WORDS | {""} for part in parts)
        ):
            return Doubt(name, "may stand for several lots", [parts])
        others = [
            n for n in self.by_number[head.number][:20] if self.heads[n].stem not in ("", head.stem)
        ]
        if head.stem:
            own = (self.stem_counts[head.stem], head.stem)
            stems = {n: stem for n in others if (stem := self.heads[n].stem) in LOT_WORDS}
            others = [n for n, stem in stems.items() if (self.stem_counts[stem], stem) > own]
        elif name in self.catalogue.alone:
            others = [n for n in others if len(self.heads[n].stem) > 2]
        return Doubt(name, cause, [[other] for other in others[:3]]) if others else None

    def letters(self, name: str) -> Doubt | None:
        if not re.fullmatch(r"[A-Z]{2,26}", name) or len(set(name)) < len(name):
            return None
        known = sum(letter in self.catalogue.names for letter in name)
        if known < 2 and not (
            known and list(name) == sorted(name) and ord(name[-1]) - ord(name[0]) < 6
        ):
            return None
        general = (choice("read each capital letter as a lot", "separator", "letters"),)
        return Doubt(name, "may be several lots", [list(name)], general)

    def numbers_within(self, name: str) -> Doubt | None:
        if name in self.heads or _shape(name) in self.schemes:
            return None
        numbers = re.findall(
            r"(?<![\d_A-Za-z])[0-9]{1,9}(?![\dA-Za-z])|(?<=[_A-Za-z])[0-9]{1,9}(?![\dA-Za-z])", name
        )
        if len(numbers) < 2:
            return None
        prefix, suffix = name[: name.index(numbers[0])], name.rpartition(numbers[-1])[2]
        is_wordy = len(words_of(prefix)) > 1 or PACKAGE_NAME.match(prefix)
        prefix = "" if is_wordy else prefix
        suffix = suffix if f"{prefix}{numbers[-1]}{suffix}" in self.catalogue.names else ""

        def lots(numbers: Iterable[object]) -> list[str]:
            return self.catalogue.spell_all(f"{prefix}{number}{suffix}" for number in numbers)

        known = [lot for lot in lots(numbers) if self.catalogue.has(lot, besides=name)]
        if len(known) < (2 if is_wordy or described(name) else 1):
            return None
        guesses, (first, *_, last) = [lots(numbers)], numbers
        if re.fullmatch(r"\d+\.\d+", name):
            # A spreadsheet drops the last 0 of "10,20".
            guesses = [lots([first, f"{last}0"])] * self.catalogue.has(f"{last}0") + guesses
        elif f"{first}-{last}" in name and 1 < int(last) - int(first) < 100:
            guesses.insert(0, lots(range(int(first), int(last) + 1)))
        cause = _MADE_OF_A_LIST if re.fullmatch(r"\d+\.\d+", name) else "may be several lots"
        return Doubt(name, cause, [guess for guess in guesses if len(set(guess)) == len(guess)])

    def footnoted(self, name: str) -> Doubt | None:
        bare = name.rstrip("*†‡ ")
        is_a_lot = bare != name and (
            self.catalogue.has(bare) or (self.has_numbers and bare.isdigit())
        )
        return (
            Doubt(name, "may be another name for a lot", [[self.catalogue.spell(bare)]])
            if is_a_lot
            else None
        )

    def names_within(self, name: str) -> Doubt | None:
        words, found, at = words_of(name), list[str](), 0
        if len(words) < 2 or len(words) > 200:
            return None
        while at < len(words):
            sizes = range(min(5, len(words) - at, len(words) - 1), 0, -1)
            size = next((n for n in sizes if tuple(words[at : at + n]) in self.by_words), 0)
            found += [self.by_words[tuple(words[at : at + size])]] if size else []
            at += size or 1
        if name.count("(") != name.count(")"):
            return Doubt(name, "is half of a text in brackets, which may name several lots")
        if len(set(found)) > 1:
            are_spaced = " ".join(found) == name and len(found) == len(words)
            general = (choice("read spaces as separating lots", "separator", "space"),) * are_spaced
            return Doubt(name, "may be several lots", [list(dict.fromkeys(found))], general)
        segments = {clean(each) for each in re.split(r" [-\u2013] |[:()\[\]*]| or | and/or ", name)}
        if found and found[0] in segments:
            return Doubt(name, "may be another name for a lot", [found])
        return None


def _word_shape(word: str) -> str:
    if len(word) == 1 and word.isalpha():
        return "A"
    return re.sub(r"[^\W\d]*\d+", lambda m: "A1" if m[0][0].isalpha() else "1", word)


def check_spaces(names: list[str], everything: Collection[str], doubts: Doubts) -> None:
    """No row joins lots, so spaces may be what does."""
    spaced = {name: name.split() for name in names if " " in name}
    places: dict[str, set[int]] = {}
    for words in spaced.values():
        for place, word in enumerate(words):
            places.setdefault(word, set()).add(place)
    general = (
        choice("read spaces as separating lots", "separator", "space"),
        choice("read spaces as part of names", "separator", "+"),
    )
    for name, words in spaced.items():
        row = doubts.row_of(name)
        is_ranked = row.shown("priority").strip("0").casefold() not in BLANKS
        wanders = 2 * sum(len(places[word]) > 1 for word in words) >= len(words)
        if (
            len(set(map(_word_shape, words))) == 1
            or any(word in everything and not word.isdigit() for word in words)
            or (wanders and len({word[0].isupper() for word in words}) == 1)
            or (
                is_ranked
                and not numbered(name)
                and folded(row.table.headers[row.table.roles["priority"]]) != "rank"
            )
        ):
            doubts.names.add(name)
            row.fault(f"the spaces in {quoted(name)} may separate items", *general)
