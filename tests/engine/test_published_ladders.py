import csv
from decimal import Decimal

import pytest

from bidladder.engine import clear
from bidladder.files import read_bids

NAMES = "L3 L4 L6 L7 arbitrary grid matching paths regions scheduling"


@pytest.mark.parametrize("name", NAMES.split())
def test_every_level_reported_has_the_expected_revenue(outside_data, name):
    folder = outside_data / "ladders"
    with (folder / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"] == f"{name}.csv"]
    expected = {0: 0} | {int(row["level"]): Decimal(row["revenue"]) for row in rows}
    result = clear(read_bids(folder / f"{name}.csv"), deadline=None if name == "grid" else 2)
    assert result.level_reached >= 1
    assert result.revenue == result.levels[-1].revenue
    known = [level for level in result.levels if level.level in expected]
    assert known and [level.revenue for level in known] == [expected[k.level] for k in known]
    assert result.complete or name != "grid"
