"""A result as JSON."""

import json
from dataclasses import asdict
from decimal import Decimal

from ..rules.result import Result


def _money(amount: Decimal) -> str:
    return f"{amount:f}"


def result_json(result: Result) -> str:
    """What `bidladder clear --json` prints. Money is a decimal string."""
    return json.dumps(asdict(result), default=_money, indent=2)
