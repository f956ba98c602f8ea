"""Names that differ so little that they may be one."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from itertools import chain

from ..cells.text import folded, word_list
from ..findings import choice
from ..table import Offer, Row

_LEGAL_FORMS = {
    "limited": "ltd",
    "incorporated": "inc",
    "corporation": "corp",
    "company": "co",
    **{
        form: form
        for form in word_list("ltd inc corp co llc llp plc gmbh ag sa sarl srl bv nv pty")
    },
}
_CONTINUED = re.compile(r" ?\(cont(d|'d|inued)?\.?\)$", re.IGNORECASE)


def firm_key(name: str) -> tuple[str, str]:
    """The same name for "Ash & Co. Ltd" and "ASH and Co Limited", and the legal form apart."""
    name = _CONTINUED.sub("", name)
    bare = "".join(
        each
        for each in unicodedata.normalize("NFD", name.casefold())
        if not "\u0300" <= each <= "\u036f"
    )
    bare = bare if bare.isascii() else name.casefold()
    words = re.sub(
        r"(?<!\d)[.,]|[.,](?!\d)|['\u2019]|(?<=[^\W\d])-(?=[^\W\d])",
        "",
        bare.replace("&", " and ").replace(",", ", "),
    ).split()
    if len(words) > 1 and words[-1] in _LEGAL_FORMS:
        return folded(" ".join(words[:-1])), _LEGAL_FORMS[words[-1]]
    return folded(" ".join(words) or name), ""


def one_spelling(
    what: str,
    names: Iterable[str],
    row_of: Callable[[str], Row],
    known: Iterable[str] = (),
    as_firms: bool = False,
) -> dict[str, str]:
    """The names to respell under `--case fold`. Without `--case`, such names are questions."""
    first: dict[str, dict[str, str]] = {}
    respelt, known = {}, dict.fromkeys(known)
    for name in {**known, **dict.fromkeys(names)}:
        key, form = firm_key(name) if as_firms else (folded(name), "")
        forms = first.setdefault(key, {})
        # "Ash" may be "Ash Ltd", but "Ash Ltd" is not "Ash GmbH".
        other = (
            forms.get(form)
            or forms.get("")
            or (next(iter(forms.values()), None) if not form else None)
        )
        if other is None or name in known:
            forms.setdefault(form, name)
            continue
        row = row_of(name)
        if row.table.source.options.case == "keep":
            return {}
        respelt[name] = other
        if row.table.source.options.case is None:
            row.fault(
                f"the {what} {name!r} differs from {other!r} only by case or spelling",
                choice("read such names as one", "case", "fold"),
                choice("keep them apart", "case", "keep"),
            )
    return respelt


def respell(
    offers: list[Offer], idle: list[Offer], lots: Iterable[str], items: Collection[str]
) -> None:
    """Give each bidder, each of `lots` and each group one spelling."""
    bidders = [offer.bidder for offer in offers]
    row_of = _first_rows((offer.bidder, offer.row) for offer in offers)
    if respelt := one_spelling("bidder", bidders, row_of, as_firms=True):
        for offer in chain(offers, idle):
            offer.bidder = respelt.get(offer.bidder, offer.bidder)

    row_of = _first_rows((lot, offer.row) for offer in offers for lot in offer.lots)
    if respelt := one_spelling("item", lots, row_of, items):
        for offer in offers:
            offer.lots = [respelt.get(name, name) for name in offer.lots]

    groups = {offer: f"{offer.bidder}: {offer.group}" for offer in offers if offer.group}
    row_of = _first_rows((name, offer.row) for offer, name in groups.items())
    respelt = one_spelling("group", groups.values(), row_of)
    for offer, name in groups.items():
        offer.group = respelt.get(name, name)[len(offer.bidder) + 2 :]


def _first_rows(pairs: Iterable[tuple[str, Row]]) -> Callable[[str], Row]:
    """The pairs are gone through only as far as a question needs."""
    rows: dict[str, Row] = {}
    rest = iter(pairs)

    def row_of(name: str) -> Row:
        while name not in rows:
            rows.setdefault(*next(rest))
        return rows[name]

    return row_of
