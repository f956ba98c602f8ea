"""Bids that may no longer stand: withdrawn ones, and ones that a later bid replaced."""

import re
from datetime import datetime
from decimal import Decimal

from ....rules.money import ZERO, total
from ....rules.names import natural_key
from ..cells.text import BLANKS, plain, shown
from ..cells.words import UNDER_A_CLOUD, WITHDRAWN
from ..findings import choice, quoted
from ..table import Offer, Row, Table
from .columns import CHANGES_WINNER

_STATUS = re.compile(r"(bid |tender |offer )?(status|validity|compliance|responsiveness)")
_SOUND = re.compile(
    r"valid|compliant|conforming|responsive|eligible|qualified|approved|accepted|admitted|active"
    r"|current|signed|paid|include|included|count|counts|on time|in time|ok"
)
_HARMLESS = re.compile(
    rf"{_SOUND.pattern}|okay|good|yes|y|true|new|open|opened|live|received|submitted|confirmed|checked"
    r"|verified|complete|final|firm|original|revised|amended|sealed|won|lost|win|winner|winning|losing"
    r"|awarded|not awarded|successful|unsuccessful|outbid|highest|leading|gültig|valide|válid[ao]"
)
_YES = frozenset(["yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui"])
_NO = frozenset(["no", "n", "false", "0", "✗", "✘", "nein", "non", "fail", "failed"])
_REVISION = re.compile(r"(bid )?(rev|revision|version|ver|amendment|issue|round)( (no|nr|number))?")
_TIME = re.compile(r"\b(date|time|timestamp|received|submitted|sent|updated|modified)\b")
_REPLACES = re.compile(
    r"\b(revis|replac|supersed|amend|correct|updat|resubmi|latest)", re.IGNORECASE
)
_DAY_FIRST = re.compile(r"(\d\d?)[-./](\d\d?)[-./](\d{4}|\d\d)(.*)")


def _rows(offer: Offer) -> tuple[Row, ...]:
    return (offer.row, *offer.more_rows)


def check_status(table: Table, column: int, offers: list[Offer], rivals: list[Offer]) -> set[Offer]:
    """Ask about bids that the column may put out. Returns those that need no question.

    They are withdrawn beyond doubt, and `rivals` outbid them anyway.
    """
    header = table.headers[column]
    texts = {shown(row.cells[column]) for offer in offers for row in _rows(offer)}
    against = {text for text in texts if _is_against(plain(header), text, texts)}
    marked = {
        offer: text
        for offer in (offers if against else ())
        for row in _rows(offer)
        if (text := shown(row.cells[column])) in against and not row.kept
    }
    beaten = (
        _outbid(list(marked), [offer for offer in rivals if offer not in marked])
        if marked
        else set()
    )
    out = set()
    for offer, text in marked.items():
        if offer in beaten and (WITHDRAWN.fullmatch(text) or WITHDRAWN.fullmatch(plain(header))):
            offer.row.skip(
                f"{text if WITHDRAWN.fullmatch(text) else header}, and outbid".casefold()
            )
            out.add(offer)
            continue
        condition = table.where(f"{table.name_of(column)}={text}")
        offer.row.fault(
            f"the column {quoted(table.name_of(column))} {CHANGES_WINNER}: it {f'says {quoted(text)}' if text else 'is blank here'}",
            choice("leave out such bids", "skip", condition),
            choice("count them", "keep", condition),
        )
    return out


def _is_against(header: str, text: str, texts: set[str]) -> bool:
    word = text.casefold().rstrip(".")
    if WITHDRAWN.search(text) or UNDER_A_CLOUD.fullmatch(word):
        return True
    if WITHDRAWN.search(header) or UNDER_A_CLOUD.search(header):
        return word not in _NO and word not in BLANKS
    if _STATUS.fullmatch(header):
        return (len(texts) > 1 and bool(word) and not _HARMLESS.fullmatch(word)) or bool(
            UNDER_A_CLOUD.search(word)
        )
    if any(_SOUND.fullmatch(each) for each in (header, *header.split()[-1:])):
        is_ticked = not _YES.isdisjoint(each.casefold() for each in texts)
        return len(texts) > 1 and (word in _NO or (is_ticked and word in BLANKS))
    return bool(
        re.search(r"note|comment|remark|result|outcome|decision|^$", header)
        and UNDER_A_CLOUD.search(word)
    )


def _outbid(offers: list[Offer], rivals: list[Offer]) -> set[Offer]:
    best: dict[frozenset[str], Decimal] = {}
    for rival in rivals:
        if rival.group is None:
            best[frozenset(rival.lots)] = max(rival.amount, best.get(frozenset(rival.lots), ZERO))
    return {
        offer
        for offer in offers
        for singly in [total(best.get(frozenset([name]), ZERO) for name in offer.lots)]
        if max(singly, best.get(frozenset(offer.lots), ZERO)) > offer.amount
    }


def check_names_for_withdrawals(offers: list[Offer]) -> None:
    """As in "Dune (withdrawn)"."""
    marked = {
        name
        for name in {offer.bidder for offer in offers}
        if WITHDRAWN.search(name) or re.search(r"(?i)\(late\)", name)
    }
    for offer in offers if marked else ():
        if offer.bidder in marked and not offer.row.kept:
            condition = offer.row.table.where(f"bidder={offer.bidder}")
            offer.row.fault(
                f"{quoted(offer.bidder)} may be out of the sale, which {CHANGES_WINNER}",
                choice("leave out its bids", "skip", condition),
                choice("count them", "keep", condition),
            )


def _repeated(offers: list[Offer]) -> list[list[Offer]]:
    """Each bidder's bids on the same lots, and its rows that take such a bid back."""
    lots_of = {offer.written: frozenset(offer.lots) for offer in offers if offer.amount}
    same: dict[object, list[Offer]] = {}
    for offer in offers:
        lots = frozenset(offer.lots) if offer.amount else lots_of.get(offer.written)
        same.setdefault((offer.bidder, lots), []).append(offer)
    return [some for some in same.values() if len(some) > 1 and any(o.amount for o in some)]


def _order(text: str, day_first: bool) -> str:
    if found := _DAY_FIRST.fullmatch(text):
        day, month = (found[1], found[2]) if day_first else (found[2], found[1])
        text = f"{found[3][-2:]}-{month}-{day}{found[4]}"
    for form in ("%d %b %Y", "%d %B %Y", "%d-%b-%y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y"):
        try:
            text = datetime.strptime(text, form).isoformat()[2:]
        except ValueError:
            continue
    text = re.sub(
        r"(?i)\b(\d\d?)(:\d\d(?::\d\d)?) ?([ap])m",
        lambda t: f"{int(t[1]) % 12 + 12 * (t[3] in 'pP')}{t[2]}",
        text,
    )
    return natural_key(
        ascii(re.sub(r"^20(?=\d\d-)|^(?i:original|initial|first)$", "", text).casefold())[:100]
    )


def _latest(some: list[Offer], column: int) -> list[Offer] | None:
    """None if the column does not tell."""
    dates = [found for o in some if (found := _DAY_FIRST.fullmatch(shown(o.row.cells[column])))]
    verdicts = []
    for day_first in (True, False):
        if any(int(found[1 + day_first]) > 12 for found in dates):
            continue
        keys = {offer: _order(shown(offer.row.cells[column]), day_first) for offer in some}
        verdicts.append([offer for offer, key in keys.items() if key == max(keys.values())])
    words = {re.sub(r"[\W\d]", "", shown(offer.row.cells[column])) for offer in some}
    are_words = (
        sum(len(each) > 3 and not re.match(r"(?i)original|initial|first", each) for each in words)
        > 1
    )
    return verdicts[0] if verdicts and verdicts[0] == verdicts[-1] and not are_words else None


def drop_replaced(table: Table, offers: list[Offer]) -> set[Offer]:
    """With a column that is said to hold the revision, the bids that a later one replaces."""
    replaced = set()
    for some in _repeated(offers) if "revision" in table.roles else ():
        latest = _latest(some, table.roles["revision"])
        for offer in some:
            if latest is None:
                offer.row.fault(
                    "it is not clear which of these bids is the latest", offer.row.leaving_out()
                )
            elif offer not in latest:
                offer.row.skip("replaced by a later bid")
                replaced.add(offer)
    return replaced


def check_revisions(table: Table, column: int, offers: list[Offer]) -> None:
    header = plain(table.headers[column])
    is_ordered = bool(_REVISION.fullmatch(header) or _TIME.search(header))
    if "revision" in table.roles or not (
        is_ordered or any(_REPLACES.search(shown(o.row.cells[column])) for o in offers)
    ):
        return
    for some in _repeated(offers):
        highest = max(some, key=lambda offer: offer.amount)
        if len({shown(offer.row.cells[column]) for offer in some}) == 1 or highest.row.kept:
            continue
        latest = _latest(some, column) if is_ordered else None
        if (
            latest is None
            and not is_ordered
            and not any(_REPLACES.search(shown(o.row.cells[column])) for o in some)
        ):
            continue
        if latest is None or highest.amount > max(offer.amount for offer in latest):
            replacing = (
                table.using(column, "revision", "count only the latest of such bids")
                if latest
                else highest.row.leaving_out("leave out this bid")
            )
            highest.row.fault(
                f"the column {quoted(table.name_of(column))} {CHANGES_WINNER}: "
                f"a later, lower bid of {highest.bidder}'s may replace this one",
                replacing,
                table.ignoring(column, "count them all"),
            )
            return
