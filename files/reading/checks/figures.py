"""Unused columns of numbers that may change the amounts: discounts, totals, quantities."""

import re
from functools import cached_property

from ..cells.amounts import percent_in, rough_value
from ..cells.percentages import is_discount_column
from ..cells.text import plain, shown
from ..cells.words import COUNT, FACT, MONEY, PER_UNIT, SIZE, STATISTIC
from ..findings import choice, quoted
from ..layouts.headers import BIDS, Kind
from ..table import Offer, Table
from .asking import CHANGES_WINNER, ask_about

_NO_RIVAL_PRICE = re.compile(
    r"\b(id|no|nr|num|number|type|count|order|form|line|share|percent|points?|weight|round|hash"
    r"|increment|step|expir\w*|last|previous|prior|original|list|cost$)\b"
)
_TAX = re.compile(r"(incl?|including|excl?|excluding|ex|with) (vat|tax)")
_ADJUSTMENT = re.compile(r"\b(adjustment|deduction|loading|preference|correction)s?\b")
_RESERVE = re.compile(r"reserve( price)?|min(imum)?( (bid|price))?|floor( price)?")
_CEILING = re.compile(r"(price )?(ceiling|reserve|budget)( price)?|max(imum)?( (bid|price))?")
_AS_THEY_ARE = "leave the amounts as they are"


class Figures:
    def __init__(self, table: Table, kind: Kind, offers: list[Offer], idle: list[Offer]) -> None:
        self.takes_adjustments = "adjustment" in kind.by_option and "adjustment" not in table.roles
        self.table, self.offers, self.idle = table, offers, idle
        self.amount_header = table.headers[table.roles["amount"]]
        self.amount_is_said = "amount" in table.source.options.columns
        said_in = [self.amount_header, *(text for _, text in table.remarks[:100])]
        self.per_unit = next((text for text in said_in if PER_UNIT.search(text)), None)
        self.sizes = [at for at in table.others if _is_size(table.headers[at])][:3]
        self.has_total = False

    def check(self, column: int) -> bool:
        """True if the column has been asked about."""
        checks = (self._discount, self._adjustment, self._other_amount, self._bound)
        return bool(self.offers) and any(check(column) for check in checks)

    def _numbers(self, column: int, offers: list[Offer]) -> dict[Offer, float]:
        values = ((offer, rough_value(offer.row.cells[column])) for offer in offers)
        return {offer: float(value) for offer, value in values if value}

    def _discount(self, column: int) -> bool:
        table, name = self.table, plain(self.table.headers[column])
        cells = {offer: offer.row.cells[column] for offer in self.offers}
        is_named = is_discount_column(table, column)
        if is_named:
            given = [offer for offer, cell in cells.items() if re.search(r"[1-9]", shown(cell))]
        elif FACT.search(name) or re.search(r"share|stake|premium|margin|of ", name):
            return False
        else:
            given = [offer for offer, cell in cells.items() if percent_in(cell)]
        # The same percentage off every bid keeps their order.
        shares = {percent_in(cell) for cell in cells.values()}
        is_even = None not in shares and (len(shares) == 1 or not is_named)
        if not given or is_even:
            return False
        choices = [table.using(column, "discount", "take it off the amounts")]
        if not percent_in(cells[given[0]]) and "%" not in table.headers[column]:
            as_percent = choice("take it off as a percentage", "percent", "off")
            as_money = table.using(column, "money off", "take it off as money")
            choices = [as_money, as_percent.along_with(choices[0])]
        what = f"it gives {given[0].bidder} {shown(cells[given[0]])}"
        return ask_about(column, given[0], what, *choices, table.ignoring(column, _AS_THEY_ARE))

    def _adjustment(self, column: int) -> bool:
        numbers = (
            self._numbers(column, self.offers)
            if _ADJUSTMENT.search(plain(self.table.headers[column]))
            else {}
        )
        for offer in numbers:
            what = f"it adjusts {offer.bidder}'s bid; put the result in the amounts"
            comparing = self.table.using(column, "adjustment", "add it only when bids are compared")
            choices = [comparing] * self.takes_adjustments
            return ask_about(
                column, offer, what, self.table.ignoring(column, _AS_THEY_ARE), *choices
            )
        return False

    def _other_amount(self, column: int) -> bool:
        """A total beside a unit price, or a revised price beside the first."""
        table, header = self.table, self.table.headers[column]
        name = _TAX.sub("", plain(header))
        is_passed_over = self.amount_is_said and (BIDS.role_of(header) or ("",))[0] == "amount"
        if is_passed_over or FACT.search(name) or STATISTIC.fullmatch(name) or _is_size(header):
            return False
        is_money = MONEY.search(name) and not _NO_RIVAL_PRICE.search(name)
        if not (is_money or self.sizes) or is_discount_column(table, column):
            return False
        numbers = self._numbers(column, self.offers)
        is_product = bool(numbers) and any(self._is_product(numbers, at) for at in self.sizes)
        self.has_total |= is_product
        unpriced = [
            offer for offer in self._numbers(column, self.idle) if not offer.row.shown("amount")
        ]
        if is_money and unpriced and not self._sums_up(numbers | self._numbers(column, unpriced)):
            first, has = unpriced[0], "none"
        elif is_product or (is_money and numbers and self._may_reorder(header, numbers)):
            first = next(o for o, value in numbers.items() if value != float(o.amount))
            has = f"{first.amount:f}"
        else:
            return False
        if len(numbers) < len(self.offers):
            using = table.using(column, "new amount", "take its amounts where it has one")
        else:
            using = table.using(column, "amount", f"take the amounts from {quoted(header)}")
        what = (
            f"it has {shown(first.row.cells[column])} where {quoted(self.amount_header)} has {has}"
        )
        keeping = table.ignoring(column, f"keep to {quoted(self.amount_header)}")
        return ask_about(column, first, what, using, keeping)

    def _is_product(self, numbers: dict[Offer, float], size: int) -> bool:
        sizes = self._numbers(size, list(numbers))
        errors = (float(o.amount) * sizes.get(o, 0) - value for o, value in numbers.items())
        return all(abs(error) < 1 for error in errors) and any(
            value != float(offer.amount) for offer, value in numbers.items()
        )

    def _may_reorder(self, header: str, numbers: dict[Offer, float]) -> bool:
        ratios = {offer: value / float(offer.amount) for offer, value in numbers.items()}
        if all(ratio == 1 for ratio in ratios.values()) or self._sums_up(numbers):
            return False
        is_unit_price = PER_UNIT.search(header)
        if len(numbers) < len(self.offers) or (self.per_unit and not is_unit_price):
            return True
        # Tax keeps one ratio to the amounts, and a unit price keeps one for each lot.
        first: dict[object, float] = {}
        return (len(numbers) == 1 and not is_unit_price) or any(
            abs(ratio / first.setdefault(is_unit_price and offer.contents, ratio) - 1) > 0.005
            for offer, ratio in ratios.items()
        )

    def _sums_up(self, numbers: dict[Offer, float]) -> bool:
        """Whether it holds each bidder's total, or a running one."""
        totals: dict[str, float] = {}
        running: dict[Offer, list[float]] = {}
        for offer in self.offers:
            for key in (offer.bidder, ""):
                totals[key] = totals.get(key, 0) + float(offer.amount)
            running[offer] = [totals[offer.bidder], totals[""]]
        return all(
            any(
                abs(value - sum_) < 0.005 for sum_ in [*running.get(o, ()), totals.get(o.bidder, 0)]
            )
            for o, value in numbers.items()
        )

    def _bound(self, column: int) -> bool:
        """Reserves and ceilings count only in an item table."""
        side = self.table.source.options.side
        if not (_RESERVE if side.sign > 0 else _CEILING).fullmatch(
            plain(self.table.headers[column])
        ):
            return False
        bounds = self._numbers(column, self.offers)
        past = [o for o, bound in bounds.items() if side.sign * (float(o.amount) - bound) < 0]
        rows, way = ",".join(o.row.reference for o in past), "below" if side.sign > 0 else "above"
        return bool(past) and ask_about(
            column,
            past[0],
            f"{past[0].bidder}'s bid is {way} it",
            choice(f"leave out the bids {way} it", "skip", self.table.where(rows)),
            self.table.ignoring(column, "count them"),
        )

    @cached_property
    def _packages_look_per_unit(self) -> bool:
        """A price for each acre of a package lies among those of its lots, and not at their sum."""
        best: dict[str, float] = {}
        for offer in (each for each in self.offers if not each.is_package):
            best[offer.lots[0]] = max(float(offer.amount), best.get(offer.lots[0], 0))
        packages = [o for o in self.offers if len(o.lots) > 1 and all(n in best for n in o.lots)]
        return bool(packages) and all(
            float(offer.amount) < 0.65 * sum(map(best.__getitem__, offer.lots))
            for offer in packages
        )

    def check_unit_prices(self) -> None:
        """Prices for each acre or piece cannot be added up as they stand."""
        table = self.table
        package = next((offer for offer in self.offers if offer.is_package), None)
        # With single lots only, each goes to the same bidder at a unit price as at the total.
        is_settled = not table.roles.keys().isdisjoint(("multiplier", "count", "priced count"))
        if self.has_total or is_settled or (self.amount_is_said and not package):
            return
        for column in self.sizes:
            sizes = self._numbers(column, self.offers)
            counts_pieces = (
                table.is_tab
                and self.amount_header == "amount"
                and COUNT.search(table.headers[column])
            )
            first = next((offer for offer, size in sizes.items() if size != 1), None)
            if first and (self.per_unit or counts_pieces or self._packages_look_per_unit):
                size = shown(first.row.cells[column])
                ask_about(
                    column,
                    first,
                    f"{first.amount:f} may be the price of each of its {size}",
                    table.using(column, "multiplier", "multiply the amounts by it"),
                    table.ignoring(column, _AS_THEY_ARE),
                )
                return
        is_answered = (
            self.sizes or self.amount_is_said or table.source.options.ignore or table.is_tab
        )
        if package and PER_UNIT.search(self.amount_header) and not is_answered:
            package.row.fault(
                f"{quoted(self.amount_header)} may be a price for each unit, which "
                f"{CHANGES_WINNER}; add a column with the size of each lot",
                table.using(table.roles["amount"], "amount", "take them as whole prices"),
            )


def _is_size(header: str) -> bool:
    return bool(SIZE.search(plain(header))) and not MONEY.search(
        plain(header).removeprefix("total")
    )
