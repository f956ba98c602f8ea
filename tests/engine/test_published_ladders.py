import csv
import json
from decimal import Decimal

import pytest

from bidladder.engine import clear
from bidladder.files import read_bids
from support.command import run

NAMES = "L3 L4 L6 L7 arbitrary grid matching paths regions scheduling"


def published(outside_data, name):
    folder = outside_data / "ladders"
    with (folder / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["file"] == f"{name}.csv"]
    expected = {0: 0} | {int(row["level"]): Decimal(row["revenue"]) for row in rows}
    return read_bids(folder / f"{name}.csv"), expected


@pytest.mark.parametrize("name", NAMES.split())
def test_every_path_to_a_level_gives_its_expected_revenue_and_the_same_winners(outside_data, name):
    bids, expected = published(outside_data, name)
    level = {"L3": 12, "arbitrary": 5, "regions": 8, "L6": 10, "L7": 12}.get(name, 20)
    paths = [
        {"solver": solver, "deadline": deadline}
        for solver in ("auto", "simplex", "highs")
        for deadline in (None, 600)
    ]
    paths += [
        {"solver": solver, "deadline": 600, "every_level": True} for solver in ("auto", "simplex")
    ]
    results = [clear(bids, max_level=level, **path) for path in paths]
    for result, path in zip(results, paths, strict=True):
        assert all(each.revenue == expected[each.level] for each in result.levels), path
        assert (result.level_reached, result.revenue) == (level, expected[level]), path
        assert (result.level_needed, result.winners) == (
            results[0].level_needed,
            results[0].winners,
        )


@pytest.mark.parametrize("name", ["L4", "L7", "grid", "matching", "paths", "scheduling"])
def test_leap_to_the_top_has_the_expected_revenue(outside_data, name):
    bids, expected = published(outside_data, name)
    result = clear(bids, deadline=None, solver="simplex")
    assert result.revenue == expected[result.level_count]


def test_near_ties_are_settled_without_the_compiled_searches(outside_data):
    path = outside_data / "hard" / "ties.csv"
    result = json.loads(run("clear", path, "--deadline", "60", "--json").stdout)
    assert (result["complete"], result["revenue"]) == (True, "169240404.67")


@pytest.mark.parametrize("name", NAMES.split())
def test_every_level_reported_has_the_expected_revenue(outside_data, name):
    bids, expected = published(outside_data, name)
    result = clear(bids, deadline=None if name == "grid" else 2)
    assert result.level_reached >= 1
    assert result.revenue == result.levels[-1].revenue
    known = [level for level in result.levels if level.level in expected]
    assert known and [level.revenue for level in known] == [expected[k.level] for k in known]
    assert result.complete or name != "grid"
