"""Titles, notes and cell comments that may change the bids."""

import re

from ..cells.text import words_of
from ..cells.words import CONDITION, UNDER_A_CLOUD, WITHDRAWN
from ..findings import Choice, choice, quoted
from ..table import Offer, Row, Table


def check_remarks(table: Table, offers: list[Offer]) -> None:
    telling = [
        (line, text)
        for line, text in table.remarks
        if (_puts_out(text) or CONDITION.search(text))
        and not table.is_named(table.source.options.skip, str(line))
    ]
    if not offers or not (telling or table.grid.comments):
        return
    by_first_word: dict[str, dict[str, None]] = {}
    for offer in offers:
        by_first_word.setdefault("".join(words_of(offer.bidder)[:1]), {})[offer.bidder] = None
    last = max(offer.row.line for offer in offers)
    for line, text in telling:
        words = [word for word in words_of(text) if len(word) > 1 and word != "the"]
        named = [name for word in dict.fromkeys(words) for name in by_first_word.get(word, ())]
        _check_note(Row(table, line, [text]), text, named[:3], last)
    for offer in offers if table.grid.comments else ():
        _check_comments(offer.row)


def _puts_out(text: str) -> bool:
    return bool(WITHDRAWN.search(text) or UNDER_A_CLOUD.search(text))


def _check_note(note: Row, text: str, bidders: list[str], last_line: int) -> None:
    table, only_a_note = note.table, note.leaving_out("take it as a mere note")
    choices: list[Choice] = []
    if bidders and _puts_out(text):
        for name in bidders:
            label, own = f"leave out all bids of {quoted(name)}", table.where(f"bidder={name}")
            choices.append(choice(label, "skip", own).along_with(only_a_note))
    elif _puts_out(text) and note.line < last_line and len(words_of(text)) < 5:
        if note.line < table.header_line and not table.key and not WITHDRAWN.search(text):
            return
        beneath = table.where(f"{note.line}-{table.grid.rows[-1][0]}")
        choices = [choice("leave out the rows beneath it", "skip", beneath).along_with(only_a_note)]
    elif not bidders and not (
        table.named_outside == "bidder" and re.search(r"\d ?%|only|not both", text)
    ):
        return
    cause = f"the note {quoted(text)} may change the bids; mend them if so"
    note.fault(cause, *choices, only_a_note)


def _check_comments(row: Row) -> None:
    for column, text in row.table.grid.comments.get(row.line, {}).items():
        is_own = row.column in (None, column)
        if is_own and not row.kept and (_puts_out(text) or CONDITION.search(text)):
            cause = f"the comment {quoted(' '.join(text.split()))} may change this bid"
            row.fault(cause, row.leaving_out(), row.keeping("count it as it stands"))
