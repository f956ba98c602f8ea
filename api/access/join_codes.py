"""Short codes that people can read off a projector."""

import re
import secrets
from typing import Literal

from sqlmodel import select

from ..storage.schema import JoinCodeRow
from ..storage.store import Transaction

CodeKind = Literal["auction", "class", "practice"]

# No vowels, so that no words appear, and nothing that looks like something else.
_ALPHABET = "23456789BCDFGHJKMNPQRSTVWXZ"
_LENGTH = 7


def add_join_code(transaction: Transaction, target: str, kind: CodeKind = "auction") -> str:
    while True:
        code = "".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH))
        if transaction.session.get(JoinCodeRow, code) is None:
            transaction.add(JoinCodeRow(code=code, kind=kind, target=target))
            return code


def plain_code(typed: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", typed[:100].upper())


def code_of(transaction: Transaction, target: str, kind: CodeKind = "auction") -> str | None:
    query = select(JoinCodeRow.code).where(JoinCodeRow.target == target, JoinCodeRow.kind == kind)
    return transaction.session.exec(query).first()


def set_join_code(
    transaction: Transaction, target: str, wanted: bool, kind: CodeKind = "auction"
) -> None:
    code = code_of(transaction, target, kind)
    if wanted and code is None:
        add_join_code(transaction, target, kind)
    elif code and not wanted:
        transaction.session.delete(transaction.session.get_one(JoinCodeRow, code))
        transaction.session.flush()
