"""Which legacy code page a text is in.

General detectors need more text than a table of bids has, so the likely pages are tried first,
on the words that are not ASCII.
"""

import re

# In the order in which they are preferred when several give good words.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
# The letters of each language that is written with those pages, so that a word keeps to one.
_LANGUAGES = (
    *(
        "àâæçéèêëîïôœùûüÿ",
        "äöüßé",
        "áéíñóúüàèòçï",
        "ãõáâàçéêíóôú",
        "àèéìòù",
        "æøåé",
        "äöåéšž",
        "õäöüšž",
        "áðéíóúýþæö",
    ),
    *("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("çğ\u0131öşüâîi\u0307", "ąčęėįšųūž", "āčēģīķļņšūž"),
)
# Each with the commonest letters of its language.
_RUSSIAN = bytes.fromhex("eee5e0e8edf2f1f0e2ebeaece4f3").decode("cp1251")
_ALPHABETS = {
    "cp1251": _RUSSIAN,
    "cp1253": bytes.fromhex("e1efe9e5f4f3ede7f1f0eaecebf2dcdddffc").decode("cp1253"),
    "cp866": _RUSSIAN,
    "koi8_r": _RUSSIAN,
    "cp1256": bytes.fromhex("c7e1ede3e6e4d1cac8c9dacfd3dfd4cd").decode("cp1256"),
    "cp1255": bytes.fromhex("e9e5e4ece0f8e1eefaf9f0f2ede3e7ef").decode("cp1255"),
}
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


_CONSONANT = "[b-df-hj-np-tv-xz]"
_NO_WORD = re.compile(
    rf"\b{_CONSONANT}{{1,2}}[šžźżśť](?:{_CONSONANT}{{2}}|(?<=...){_CONSONANT})"
    r"|(?<=[a-z])[\u2013\u2014](?=[a-z]{1,2}\b)|(?<=[a-z]{3})\u2019(?=[a-rt-z]\b)"
)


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
    # Kana are hard to come by in any other page's bytes.
    japanese = data[:200_000].decode("cp932", "replace")
    if "\ufffd" not in japanese[:-1] and re.search(r"[\u3041-\u30fa]{2}|株式会社", japanese):
        return "cp932"
    shares = {
        page: sum(letter in common for letter in letters) / len(letters)
        for page, common in _ALPHABETS.items()
        if not _oddities(text := readings[page])
        and any(word.istitle() or word.upper() == word.lower() for word in text.split())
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
    accents = (
        {c for c in word if c.isalpha() and not c.isascii()} for word in text.lower().split()
    )
    count = sum(
        bool(letters)
        and max(letters) < "\u0250"
        and not any(letters <= set(each) for each in _LANGUAGES)
        for letters in accents
    )
    # What another page makes of an accented vowel: a heap of consonants, or a dash or a quote.
    count += len(_NO_WORD.findall(text.lower()))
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
