"""A result as JSON."""

import json
from dataclasses import asdict
from decimal import Decimal

from ...rules.result import Result


def decimal_text(amount: Decimal) -> str:
    return f"{amount:f}"


def result_json(result: Result) -> str:
    """What `bidladder clear --json` prints. Money is a decimal string."""
    data = asdict(result)
    for winner in data["winners"]:
        if not winner["more_groups"]:
            del winner["more_groups"]
    return json.dumps(data, default=decimal_text, indent=2)
