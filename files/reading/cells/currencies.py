"""The signs, codes and words of currencies."""

import re
from collections.abc import Iterable

from .text import word_list

# Not any three capitals: "6 PCS" is no 6.
_CODES = word_list(
    "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP GHS HKD HUF IDR ILS INR ISK "
    "JPY KES KRW LKR MAD MXN MYR NGN NOK NPR NZD PEN PHP PKR PLN QAR RON RUB SAR SEK SGD THB TRY "
    "TWD TZS UAH UGX USD VND ZAR"
)
_SIGNS = {
    "EUR": "€ euro euros",
    "GBP": "£ pound pounds",
    "USD": "US$",
    "AUD": "A$ AU$",
    "CAD": "C$ CA$",
    "NZD": "NZ$",
    "HKD": "HK$",
    "SGD": "S$",
    "BRL": "R$",
    "CHF": "Fr SFr francs",
    "INR": "₹",
    "JPY": "円 yen",
    "CNY": "元 RMB yuan",
    "KRW": "₩ 원",
    "RUB": "₽ \u0440\u0443\u0431",
    "UAH": "₴ \u0433\u0440\u043d",
    "TRY": "₺ TL",
    "ILS": "₪",
    "VND": "₫",
    "THB": "฿",
    "PHP": "₱",
    "NGN": "₦",
    "PLN": "zł",
    "CZK": "Kč",
    "HUF": "Ft",
    "RON": "lei",
    "MYR": "RM",
    "IDR": "Rp",
    "KES": "KSh",
    "$": "$ dollar dollars",
    "¥": "¥ \uffe5",
    "kr": "kr",
    "Rs": "Rs ₨ rupees",
}
# Signs that several currencies share.
_SHARED = {
    "$": {"USD", "AUD", "CAD", "NZD", "HKD", "SGD", "MXN", "ARS", "CLP", "COP", "TWD"},
    "¥": {"JPY", "CNY"},
    "kr": {"SEK", "NOK", "DKK", "ISK"},
    "Rs": {"INR", "PKR", "LKR", "NPR"},
}
_NAMES = {code.casefold(): code for code in _CODES} | {
    sign.casefold(): name for name, signs in _SIGNS.items() for sign in signs.split()
}
# Their users write decimals with a point, so that 1,250 is over a thousand.
WITH_DECIMAL_POINT = word_list("$ USD CAD AUD NZD HKD SGD GBP INR Rs JPY CNY ¥ KRW THB PHP MYR KES")

CURRENCY = rf"(?i:{'|'.join(map(re.escape, sorted(_NAMES, key=len, reverse=True)))})\.?"
_IN_HEADER = re.compile(rf"[$€£¥₹]|\b(?:{'|'.join(_CODES)})\b")


def currency_in(text: str) -> str | None:
    """The currency that all of `text` names."""
    return _NAMES.get(text.strip(" .\u00a0\u202f-()").casefold())


def currency_of_header(header: str) -> str | None:
    found = re.search(r"[A-Z]{1,2}\$", header) or _IN_HEADER.search(header)
    return found and currency_in(found[0])


def distinct(currencies: Iterable[str]) -> list[str]:
    """Without each shared sign that stands beside one of its currencies, as $ beside USD."""
    names = dict.fromkeys(currencies)
    return [name for name in names if sum(code in names for code in _SHARED.get(name, ())) != 1]


def is_sign_of(sign: str, currency: str) -> bool:
    return sign == currency or currency in _SHARED.get(sign, ())
