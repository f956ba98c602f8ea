"""The words by which offices mark totals, notes, withdrawals and the lack of a bid."""

import re

from .text import BLANKS


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(words, re.IGNORECASE)


_NO_BID = _any_of(
    r"no[ -]?(bids?|offers?|quotes?|tenders?|price|response|submission)( (received|made|submitted))?"
    r"|not (bid|bidding|offered|quoted|tendered|priced|applicable|available|interested|submitted)"
    r"|(did|does) not (bid|tender|quote)|declined?|regrets?|pass(ed)?|nil|no|n[/.] ?[abq]\.?|nb|dnb"
    r"|withdrawn|[-\u2012-\u2015\u2212/]+|kein (angebot|gebot)|k\. ?a\.|pas d.offre|sin oferta"
)

_SUMS = (
    r"(?:grand|sub|overall|running|page|net|gross)?[ -]?totals?|sums?|summe|zwischensumme"
    r"|gesamt(?:summe|betrag|ergebnis)?|insgesamt|sous-total|total général|somme|totale|totaal"
    r"|subtotaal|suma|summa|soma|razem|celkem|totalt|i alt|toplam|итого|всего"
    r"|合[计計]|小[计計]|总计|總計|総計|합계|소계|Σ|(?:carried|brought) forward"
)
# A whole label that says "total", and one that only holds the word, as a firm's name may.
TOTAL = _any_of(rf"(?:{_SUMS})")
HOLDS_TOTAL = _any_of(rf"(?<!\w)(?:{_SUMS})(?!\w)")
STATISTIC = _any_of(
    r"(?:average|avg|mean|median|count|(?:number|no) of \w+|max(?:imum)?|min(?:imum)?"
    r"|high(?:est)?|low(?:est)?|best|top|winning|winner|spread|difference|variance"
    r"|(?:engineer.?s |our |own )?estimated?|reserve|guide|budget|valuation|asking|opening"
    r"|starting|appraised|appraisal)(?: (?:bids?|offers?|price|amount|tender|value|bidder|cost))?"
)

WITHDRAWN = _any_of(
    r"\b(?<!not )(withdr[ae]wn?|cancell?ed|retracted|revoked|rescinded|void(ed)?|disqualified"
    r"|invalid|superseded|zurückgezogen|ausgeschlossen|ungültig|retirée?|annulée?|retirad[ao])\b"
)
# These may put a bid out, or may only say how it fared.
UNDER_A_CLOUD = _any_of(
    r"\b(?<!not )(late|rejected|excluded|ineligible|expired|lapsed|duplicate|deleted|draft|unsigned"
    r"|incomplete|replaced|ignore|disregard|dq|non[- ]?(compliant|responsive|conforming)"
    r"|not (valid|compliant|eligible|qualified|signed|accepted|responsive)|after (the )?deadline"
    r"|do not (count|use)|in error)\b"
)
CONDITION = _any_of(
    r"\b(only (if|with|together|when|one)|not both|either|at most|no more than|one lot only"
    r"|max(imum|\.)? (of )?(\d|one|two|three)|alternative(ly)? to|instead of|all or no(ne|thing)"
    r"|if (awarded|we win|won)|conditional on|together with|discount|rebate|per (acre|unit|ha|ton))"
    r"|\d ?% off"
)
DISCOUNT = _any_of(
    r"\b(discount|disc|rebate|reduction|rabatt|nachlass|remise|descuento|off|less)\b"
)
PREMIUM = _any_of(r"\b(premium|uplift|surcharge|extra|more|plus|on top)\b")
# In a header.
MONEY = _any_of(
    r"\b(amount|price|bid|offer(ed)?|total|sum|cost|tender(ed)?|quoted?|net|gross|bafo|revised"
    r"|final|adjusted|corrected|negotiated|extended|extension|consideration|betrag|preis|summe"
    r"|montant|prix|importe|precio)\b"
)
PER_UNIT = _any_of(r"\b(per|unit|each|rate|einheitspreis|unitaire)\b|/ ?[a-z]")
SIZE = _any_of(
    r"\b(qty|quantity|quantities|acres?|acreage|ac|hectares?|ha|area|size|units|tons?|tonnes?"
    r"|volume|weight|sq ?(ft|m)|m2|m²|miles|km|loads|hours|menge|quantité|cantidad)\b"
)
# Headers of what is known about a lot or a bidder, which is no bid.
FACT = _any_of(
    r"\b(descriptions?|desc|notes?|comments?|remarks?|details?|address|phone|tel|fax|e ?mail"
    r"|contact|postcode|zip|dates?|time(stamp)?|received|submitted|opened|status|currency|rank(ing)?"
    r"|position|score|points|deposit|bond|fee|vat|tax|commission|ref(erence)?|uom|estimated?"
    r"|reserve|guide|budget|valuation|apprais(al|ed)|assessed|winner|awarded|result|difference"
    r"|saving|signed|valid|compliant|responsive|revision|version|category|location|county|year)\b"
)

_NOTE_START = _any_of(
    r"[*†(\[]|#(?!\d)|(notes?|n\.?b|source|remarks?|prepared|signed|page|end of)\b"
)


def means_no_bid(text: str) -> bool:
    lowered = text.casefold()
    return lowered in BLANKS or (len(text) < 40 and bool(_NO_BID.fullmatch(lowered.strip("()[]*"))))


def reads_as_prose(text: str) -> bool:
    """Whether a lone cell is a note, and no name."""
    words = text.split()
    is_sentence = len(words) > 2 and text.endswith((".", ":", "!")) and not words[-1][0].isupper()
    return bool(_NOTE_START.match(text)) or len(words) > 6 or is_sentence
