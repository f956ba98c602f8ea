"""Amounts and whole numbers, as people and spreadsheets write them."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from ...rules.errors import InputError
from ...rules.money import MAX_DIGITS, as_money, decimals_written
from .tables import Table, clean

# What exports write where nothing was entered.
BLANKS = frozenset(["", "-", "\u2013", "\u2014", "n/a", "na", "nan", "null", "none", "\\n", "<na>"])

# Not any three capitals: "6 MIO" is no 6.
_CODES = (
    "AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KES|KRW|MXN|"
    "MYR|NGN|NOK|NZD|PHP|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR"
)
_CURRENCY = rf"(?:(?:US|A|AU|C|CA|NZ|HK|S|R)?[$€£¥₹₩₽₺₪₫฿]|{_CODES}|kr\.?|zł|Kč|Fr\.?)"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+\u2212])? ?(?P<before>{_CURRENCY})? ?(?P<minus>-)?"
    r"(?P<digits>[0-9.,][0-9.,' \u2019]*?)"
    rf"(?:[.,]-+)?(?:[eE](?P<exponent>[-+]?[0-9]{{1,3}}))? ?(?P<after>{_CURRENCY})?"
)
_PLAIN = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,2})?")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}([.,' \u2019])(?:[0-9]{3}\1)*[0-9]{3}|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
)
_SHOWN_DIGITS = Context(prec=MAX_DIGITS)
_WIDE = Context(prec=60)


class _Written(NamedTuple):
    text: str
    match: re.Match[str]
    # What the digits mean under each decimal mark that makes sense of them.
    readings: dict[str, str]


def _readings(digits: str) -> dict[str, str]:
    readings = {}
    for mark in ".,":
        whole, _, fraction = digits.partition(mark)
        grouped = _GROUPED.fullmatch(whole)
        if (whole.isdigit() or grouped or (not whole and fraction)) and (
            fraction.isdigit() or not fraction
        ):
            readings[mark] = re.sub(r"\D", "", whole) + (f".{fraction}" if fraction else "")
    return readings


def read_amounts(table: Table, role: str, blank: Decimal | None = None) -> list[Decimal | None]:
    """A column of money, with None for each bad cell. The whole column shares one decimal mark."""
    options = table.source.options
    amounts: list[Decimal | None] = [None] * len(table)
    written: dict[int, _Written] = {}
    evidence: dict[str, int] = {}
    for index, cell in enumerate(table.columns.get(role, [""] * len(table))):
        if isinstance(cell, Decimal):
            amounts[index] = _checked(table, index, cell)
        elif isinstance(cell, str) and options.decimal != "comma" and _PLAIN.fullmatch(cell):
            amounts[index] = (
                Decimal(cell) if options.round_to is None else _checked(table, index, Decimal(cell))
            )
            if "." in cell:
                evidence.setdefault(".", index)
        elif (text := table.text(index, cell, role)).casefold() in BLANKS and blank is not None:
            amounts[index] = blank
            if text:
                table.source.note(f"{table.place(index)}: the {role} {text!r} is read as {blank}")
        elif (
            len(text) < 60
            and (match := _WRITTEN.fullmatch(text))
            and (readings := _readings(match["digits"]))
        ):
            written[index] = _Written(text, match, readings)
            if len(readings) == 1:
                evidence.setdefault(next(iter(readings)), index)
        elif text or (isinstance(cell, str) and not clean(cell)):
            table.fault(
                index,
                f"the {role} {text[:60]!r} is not a number" if text else f"the {role} is empty",
            )

    mark = {"point": ".", "comma": ",", None: None}[options.decimal]
    if mark is None and len(evidence) == 2:
        first, second = sorted(evidence.values())
        cause = f"this {role} and the one in {table.place(first)} use different decimal marks"
        table.fault(second, f"{cause}; write them alike")
    elif mark is None and evidence:
        mark = next(iter(evidence))
    _check_one_currency(table, written)
    for index, each in written.items():
        amounts[index] = _resolve(table, index, each, mark)
    # A spreadsheet drops trailing zeros; a column of money reads better with them.
    finest = Decimal(f"1E-{decimals_written(filter(None, amounts))}")
    return [amount and _WIDE.quantize(amount, finest) for amount in amounts]


def _currency(each: _Written) -> str | None:
    return each.match["before"] or each.match["after"]


def _check_one_currency(table: Table, written: dict[int, _Written]) -> None:
    symbols = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹"}
    first: dict[str, int] = {}
    for index, each in written.items():
        if currency := _currency(each):
            first.setdefault(symbols.get(currency, currency), index)
    for currency, index in list(first.items())[1:]:
        other, at = next(iter(first.items()))
        table.fault(
            index, f"this is in {currency} but {table.place(at)} is in {other}; use one currency"
        )


def _resolve(table: Table, index: int, each: _Written, mark: str | None) -> Decimal | None:
    text, match, readings = each
    if mark is None and len(set(readings.values())) > 1:
        # A file that separates its cells with commas, like JSON, writes decimals with a point.
        by_format = table.grid.delimiter == "," or table.grid.unit == "entry"
        bare_point = "." in match["digits"] and not _currency(each)
        dollars = "," in match["digits"] and match["before"] in ("$", "£", "US$")
        if not (dollars or (bare_point and by_format) or match["exponent"]):
            small, large = sorted(readings.values(), key=Decimal)
            cause = f"{text!r} may be {large} or {small}"
            table.fault(index, f"{cause}; say --decimal point or --decimal comma")
            return None
        mark = "," if match["exponent"] and "," in match["digits"] else "."
    digits = readings.get(mark) if mark else next(iter(readings.values()))
    if digits is None:
        table.fault(index, f"{text!r} is not a number with the decimal mark {mark!r}")
        return None
    negative = match["minus"] or match["sign"] in ("-", "\u2212")
    amount = Decimal(f"{'-' if negative else ''}{digits}E{match['exponent'] or 0}")
    _, shown, exponent = amount.as_tuple()
    if match["exponent"] and len(shown) > 2 and int(exponent) > 0 and amount.adjusted() >= 11:
        table.fault(index, f"a spreadsheet has cut {text!r} short; format the column as a number")
        return None
    return _checked(table, index, amount)


def _checked(table: Table, index: int, amount: Decimal) -> Decimal | None:
    if amount.is_finite() and abs(amount.adjusted()) < MAX_DIGITS:
        if len(amount.as_tuple().digits) > MAX_DIGITS:
            # Noise from binary arithmetic, as in 0.30000000000000004, but never a real cent.
            shown = amount.normalize(_SHOWN_DIGITS)
            amount = shown if int(amount.as_tuple().exponent) < -3 else amount
        if (decimals := table.source.options.round_to) is not None:
            amount = amount.quantize(Decimal(f"1E-{decimals}"), ROUND_HALF_UP, _WIDE)
        amount = Decimal(f"{amount:f}")
    try:
        return as_money(amount)
    except InputError as error:
        table.fault(
            index,
            f"{error}; say --round-to 2 to round to cents" if "decimals" in str(error) else error,
        )
        return None


def read_whole_numbers(table: Table, role: str) -> list[int | None]:
    numbers: list[int | None] = []
    for index, text in enumerate(table.texts(role)):
        if text.isascii() and text.isdigit() and len(text) < 16:
            numbers.append(int(text))
        elif whole := re.fullmatch(r"#?([0-9]{1,15})(?:[.,]0{0,2}|st|nd|rd|th)", text):
            numbers.append(int(whole[1]))
        elif len(text) < 20 and _GROUPED.fullmatch(text) and not re.fullmatch(r"\d+\.\d+", text):
            numbers.append(int(re.sub(r"\D", "", text)))
        else:
            numbers.append(None)
            if text.casefold() not in BLANKS:
                table.fault(index, f"the {role} {text[:60]!r} is not a whole number")
    return numbers
