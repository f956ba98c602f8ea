"""Unused columns of words that may change who bids on what, or on which terms."""

import re

from ..cells.amounts import is_number
from ..cells.text import plain, shown
from ..cells.words import CONDITION, COUNT, REMARKS
from ..findings import Choice, quoted
from ..layouts.headers import BY_NAME, Kind
from ..table import Offer, Table
from .asking import ask_about
from .status import YES

_LIMIT = re.compile(
    r"(max(imum)?|most|limit|cap)( (no|number))?( of)? (lots|items|awards|wins|spend)"
)
_ALL_OR_NONE = re.compile(r"all or no(ne|thing)|only together|\baon\b", re.IGNORECASE)
# Lots may be numbered anew in each of these.
_PART_OF_A_SALE = re.compile(r"(block|section|phase|schedule|building|sale)( (no|number))?")
_BASIS = re.compile(r"(price )?(unit|basis)|uom|scale|per")
_TAX_BASIS = re.compile(r"(in|ex)(c|cl|cluded|cluding|clusive)?\b", re.IGNORECASE)


class Contents:
    def __init__(
        self, table: Table, kind: Kind, column: int, offers: list[Offer], idle: list[Offer]
    ) -> None:
        self.table, self.kind, self.column, self.idle = table, kind, column, idle
        self.header, self.name = table.headers[column], plain(table.headers[column])
        self.offers = offers

    def check(self) -> bool:
        return self._other_side() or self._tells_lots_apart() or self._tax() or self._condition()

    def _texts(self, offers: list[Offer]) -> dict[Offer, str]:
        return {offer: text for offer in offers if (text := shown(offer.row.cells[self.column]))}

    def _ask(self, offer: Offer, what: str, *choices: Choice) -> bool:
        leaving_out = self.table.ignoring(self.column, "leave it out")
        return ask_about(self.column, offer, what, *choices, leaving_out)

    def _other_side(self) -> bool:
        """A second column of lots or of bidders, which tells the rows apart in another way."""
        table, (role, sureness) = self.table, self.kind.role_of(self.header) or ("", 0)
        if role not in ("bidder", "items") or role in table.source.options.columns:
            return False
        own = self.kind.role_of(table.headers[table.roles[role]])
        if own is None or own[1] == BY_NAME or sureness > own[1] + 1 or self.name == "name":
            return False
        pairs = {(o.row.shown(role), text): o for o, text in self._texts(self.offers).items()}
        # A firm's several contacts, or a lot's several bidders' names for it, change nothing.
        if len(pairs) == len({theirs for _, theirs in pairs}) or role == "bidder":
            return False
        using = table.using(self.column, role, f"use it as the {role}")
        return self._ask(
            next(iter(pairs.values())), f"it may be the one that holds the {role}", using
        )

    def _tells_lots_apart(self) -> bool:
        is_count = COUNT.search(self.name) or self.name == "units"
        is_basis = _BASIS.fullmatch(self.name)
        if not (is_count or is_basis or _PART_OF_A_SALE.fullmatch(self.name)):
            return False
        first: dict[object, str] = {}
        for offer, text in self._texts(self.offers).items():
            if first.setdefault(offer.contents, text.casefold()) != text.casefold():
                why = (
                    "a lot is won whole, unless an item table gives it a quantity"
                    if is_count
                    else "they may be different lots"
                )
                why = "their amounts may not compare" if is_basis else why
                return self._ask(offer, f"bids on the same lots differ in it, and {why}")
        return False

    def _tax(self) -> bool:
        texts = self._texts(self.offers) if re.search(r"\b(vat|tax|gst|mwst)\b", self.name) else {}
        bases = {
            found[1].casefold(): o for o, text in texts.items() if (found := _TAX_BASIS.match(text))
        }
        return len(bases) > 1 and self._ask(bases["in"], "some amounts include tax and some do not")

    def _condition(self) -> bool:
        is_remark = not self.name or REMARKS.search(self.name)
        is_limit, is_all_or_none = _LIMIT.fullmatch(self.name), _ALL_OR_NONE.search(self.name)
        blank = [offer for offer in self.idle if not offer.row.shown("amount")]
        for offer, text in self._texts(
            self.offers + blank if is_remark or is_limit or is_all_or_none else []
        ).items():
            # A package is all or none as it is.
            says_no_more = offer.is_package and (is_all_or_none or _ALL_OR_NONE.search(text))
            is_condition = is_remark and CONDITION.search(text)
            is_set = (is_limit and is_number(text)) or (is_all_or_none and text.casefold() in YES)
            if (is_condition or is_set) and not says_no_more:
                what = f"{quoted(text)} may be a condition, which the bids themselves must express"
                return self._ask(offer, what)
        return False
