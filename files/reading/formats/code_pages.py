"""Which legacy code page a text is in.

General detectors need more text than a table of bids has, so the likely pages are tried first,
on the words that are not ASCII.
"""

import re

# In the order in which they are preferred when several give good words.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
_RUSSIAN = "\u043e\u0435\u0430\u0438\u043d\u0442\u0441\u0440\u0432\u043b\u043a\u043c\u0434\u0443"
_GREEK = "\u03b1\u03bf\u03b9\u03b5\u03c4\u03c3\u03bd\u03b7\u03c1\u03c0\u03ba\u03bc\u03bb\u03c2\u03ac\u03ad\u03af\u03cc"
# Each with the commonest letters of its language.
_ALPHABETS = {"cp1251": _RUSSIAN, "cp1253": _GREEK, "cp866": _RUSSIAN, "koi8_r": _RUSSIAN}
_OTHERS = [
    *(f"cp{number}" for number in range(1250, 1259)),
    "cp874",
    "cp932",
    "gbk",
    "cp949",
    "cp950",
]
# Signs that are at home beside a letter or a digit.
_ORDINARY = "\u00a0€£¥§°ºª²³®™©«»·•…\u2013\u2014\u2018\u2019\u201c\u201d\u201e\u00b4\u00d7\u00ad"


def code_page(data: bytes) -> str:
    words = re.findall(
        rb"(?<![A-Za-z\x80-\xff])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[:200_000]
    )
    sample = b" ".join(dict.fromkeys(words))
    readings = {page: sample.decode(page, "replace") for page in (*_LATIN, *_ALPHABETS)}
    # Western text has its accents one or two at a time.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        # Only an old Mac ends its lines with a carriage return alone.
        best = min(
            _LATIN if b"\n" in data else ("mac_roman",) * (b"\r" in data) + _LATIN,
            key=lambda page: _oddities(readings[page]),
        )
        if not _oddities(readings[best]) or "\ufffd" not in readings["cp1252"]:
            return best
    shares = {
        page: sum(letter in common for letter in letters) / len(letters)
        for page, common in _ALPHABETS.items()
        if not _oddities(text := readings[page])
        and any(word.istitle() for word in text.split())
        and (letters := [each for each in text.lower() if each.isalpha()])
    }
    if shares and shares[best := max(shares, key=shares.__getitem__)] > 0.6:
        return best
    from charset_normalizer import from_bytes

    cells = b" ".join(re.findall(rb"[^,;\t\n]{0,40}[\x80-\xff][^,;\t\n]*", data[:200_000]))
    guess = from_bytes(cells, cp_isolation=_OTHERS).best()
    return guess.encoding if guess else "cp1252"


def _oddities(text: str) -> int:
    """How many characters would be out of place in a word."""
    count = 0
    for before, this, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if this.isascii():
            continue
        if this.isalpha() and this not in _ORDINARY:
            within = before.islower() or (before.isupper() and after.islower())
            count += (this.isupper() and within) or this in "ƒˆ"
        else:
            between_letters = before.isalpha() and after.isalpha()
            count += this not in _ORDINARY or (between_letters and this in "€£¥§°ºª²³®™©")
    return count
