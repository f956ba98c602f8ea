"""The words by which offices mark totals, notes, withdrawals and the lack of a bid."""

import re

from .currencies import currency_in
from .text import BLANKS


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(words, re.IGNORECASE)


_NO_BID = _any_of(
    r"no[ -]?(bids?|offers?|quotes?|tenders?|price|response|submission)"
    r"( received| made| submitted)?"
    r"|not (bid|bidding|offered|quoted|tendered|priced|applicable|available|interested|submitted)"
    r"|(did|does) not (bid|tender|quote)|declined?|regrets?|pass(ed)?|nil|no|n[/.] ?[abq]|nb|dnb"
    r"|withdrawn|kein (angebot|gebot)|k\. ?a|pas d.offre|sin oferta"
)
_DASHES = "-/\u2012\u2013\u2014\u2015\u2212"

_SUMS = (
    r"(?:grand|sub|overall|running|page|net|gross)?[ -]?totals?|sums?|summe|zwischensumme"
    r"|gesamt(?:summe|betrag|ergebnis)?|insgesamt|sous-total|total général|somme|totale|totaal"
    r"|subtotaal|suma|summa|soma|razem|celkem|totalt|i alt|toplam|итого|всего"
    r"|合[计計]|小[计計]|总计|總計|総計|합계|소계|Σ|(?:carried|brought) forward"
)
# A whole label that says "total", and one that only holds the word, as a firm's name may.
TOTAL = _any_of(rf"(?:{_SUMS})")
HOLDS_TOTAL = _any_of(rf"(?<!\w)(?:{_SUMS})(?!\w)")
# The office's own figures: about the bids, or to compare them with.
STATISTIC = _any_of(
    r"(?:average|avg|mean|median|count|(?:number|no) of \w+|max(?:imum)?|min(?:imum)?"
    r"|high(?:est)?|low(?:est)?|best|top|winning|winner|spread|difference|variance"
    r"|(?:engineer.?s |our |own )?estimated?|reserve|guide|budget|valuation|asking|opening"
    r"|starting|appraised|appraisal|upset|benchmark|market|baseline|schätzwert"
    r"|list|book|floor|(?:price )?ceiling|not to exceed"
    r"|(?:last|previous|prior|current|incumbent)(?: year.?s?| contract)?"
    r"|target)(?: (?:bids?|offers?|price|amount|tender|value|bidder|cost|rate))?"
)
# What a form adds to the prices of its lots.
CHARGE = _any_of(r"(sales )?tax|vat|gst|mwst|contingency|deposit")
# Words of the lists here that are also the names of people or firms.
ALSO_A_NAME = _any_of(
    r"max|min|best|low|high|top|mean|winner|count|guide|target|last|market|prior|current|bond|miles"
    r"|list|book|floor|fee|ha|ton|total|soma|suma|summa|sum|somme"
)

WITHDRAWN = _any_of(
    r"\b(?<!not )(withdr[ae]wn?|cancell?ed|retracted|revoked|rescinded|void(ed\b|$)|disq(ualified)?"
    r"|pulled out|invalid|superseded|zurückgezogen|ausgeschlossen|ungültig|retirée?|annulée?"
    r"|retirad[ao]|descalificad[ao]|ritirat[ao]|ingetrokken)\b"
)
# These may put a bid out, or may only say how it fared.
UNDER_A_CLOUD = _any_of(
    r"\b(?<!not )(late(?! (pay|fee|deliver|start|shift))|rejected|excluded|ineligible|expired"
    r"|lapsed|duplicate|deleted|draft|unsigned|incomplete|replaced|ignore|disregard|dq|wd|fail(ed)?"
    r"|non[- ]?(compliant|responsive|conforming)|after (the )?deadline|do not (count|use)|in error"
    r"|not (valid|compliant|eligible|qualified|signed|accepted|responsive))\b"
)
CONDITION = _any_of(
    r"\b(only (if|with|together|when|one)|not both|either|at most|no more than|one lot only"
    r"|max(imum|\.)? (of )?(\d|one|two|three)|alternative(ly)? to|instead of|all or no(ne|thing)"
    r"|if (awarded|we win|won)|conditional on|together with|discount|rebate|should (be|read) \W?\d"
    r"|per (acre|unit|ha|ton)|in (?-i:USD|EUR|GBP|CHF|JPY|CAD|AUD)\b)|\d ?% off"
)
DISCOUNT = _any_of(
    r"\b(discount|disc|rebate|reduction|rabatt|nachlass|remise|descuento|off|less)\b"
)
PREMIUM = _any_of(r"\b(premium|uplift|surcharge|extra|more|plus|on top)\b")

# The rest are for headers.
MONEY = _any_of(
    r"\b(amount|price|bid|offer(ed)?|total|sum|cost|tender(ed)?|quoted?|net|gross|bafo|revised"
    r"|final|adjusted|corrected|negotiated|extended|extension|consideration|betrag|preis|summe"
    r"|montant|prix|importe|precio)\b"
)
PER_UNIT = _any_of(
    r"\b(per (?!cent|lot|item|bid|year|annum)|unit (price|cost|rate|bid)|each|einheitspreis)"
    r"|\bunitaire\b|/ ?(ac|acre|ha|unit|t|tons?|tonne|kg|m2|sq ?\w+|mile|km|load|hour)\b"
)
COUNT = _any_of(r"\b(qty|quantity|quantities|menge|quantité|cantidad)\b")
SIZE = _any_of(
    rf"{COUNT.pattern}|\b(acres?|acreage|ac|hectares?|ha|area|size|units|tons?|tonnes?|volume"
    r"|weight|sq ?(ft|m)|m2|m²|miles|km|loads|hours|tillable|cropland|mbf|mileage)\b"
)
REMARKS = _any_of(r"\b(notes?|comments?|remarks?|conditions?|terms|bemerkung(en)?|observations?)\b")
# What is known about a lot or a bidder, which is no bid.
FACT = _any_of(
    rf"{REMARKS.pattern}|\b(descriptions?|desc|details?|address|phone|tel|fax|e ?mail|contact"
    r"|postcode|zip|dates?|time(stamp)?|received|submitted|opened|status|currency|rank(ing)?"
    r"|position|score|points|deposit|earnest|bond|security|fees?|vat|tax(es)?|commission"
    r"|ref(erence)?|uom|estimated?|reserve|guide|budget|valuation|apprais(al|ed)|assessed|winner"
    r"|awarded|result|difference|saving|signed|valid|compliant|responsive|revision|version"
    r"|category|location|county|year|days|weeks|months|addend(a|um)|id|csr2?|ceiling"
    r"|adjustments?|preference)\b"
)

_NOTE_START = _any_of(
    r"[*†(\[]|#(?!\d)|(notes?|n\.?b|source|remarks?|prepared|signed|page|end of)\b"
)


def means_no_bid(text: str) -> bool:
    if text[-1:].isdigit():
        return False
    lowered = text.casefold()
    if lowered in BLANKS:
        return True
    # An accounting format shows 0 as a dash beside the currency.
    rest = lowered.strip(f"{_DASHES} ")
    is_dash = rest != lowered and (not rest or currency_in(rest) is not None)
    return is_dash or (len(text) < 40 and bool(_NO_BID.fullmatch(lowered.strip("()[]*."))))


def reads_as_prose(text: str) -> bool:
    """Whether a lone cell is a note, and no name."""
    words = text.split()
    is_sentence = len(words) > 2 and text.endswith((".", ":", "!")) and not words[-1][0].isupper()
    return bool(_NOTE_START.match(text)) or len(words) > 6 or is_sentence


def names_a_version(name: str) -> bool:
    """As "Birch (2)", "Ash revised" and "Draft" do."""
    words = re.sub(r"[\W_]+", " ", re.sub(r"\(\d\)$", "copy", name)).casefold().strip()
    return any(each.search(words) for each in (_VERSION, WITHDRAWN, UNDER_A_CLOUD))


def without_version(name: str) -> str:
    words = re.sub(r"[\W_]+", " ", re.sub(r"\(\d\)$", "", name)).casefold()
    return " ".join(_VERSION.sub("", words.replace("copy of", "")).split())


_VERSION = re.compile(
    r"\b(old|copy|v ?\d+|rev ?\d*|revised|amended|corrected|final|bafo|template|example|sample"
    r"|master|blank|backup|test|round ?\d+)\b"
)
