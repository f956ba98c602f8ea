import json

import pytest

from support.command import run


def test_json_has_the_documented_shape(root):
    done = run("clear", root / "examples/figure2.csv", "--json", "--every-level")
    result = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (0, "")
    assert [(level["level"], level["revenue"]) for level in result["levels"]] == [
        (0, "2"),
        (1, "3"),
    ]
    winner = {"bidder": "North", "items": ["A", "B"], "amount": "3", "priority": 1, "group": None}
    assert (
        result.items()
        >= {
            "revenue": "3",
            "level_reached": 1,
            "level_needed": 1,
            "level_count": 1,
            "complete": True,
            "winners": [winner],
            "payments": {"North": "3"},
            "unsold": [],
        }.items()
    )


def test_table_names_winners_and_unsold_items(root):
    examples = root / "examples"
    done = run("clear", examples / "harbour-bids.csv", "--items", examples / "harbour-items.csv")
    assert "Revenue  224,500.75" in done.stdout
    assert "Unsold   Slipway" in done.stdout


def test_names_are_not_read_as_markup(tmp_path):
    (tmp_path / "bids.csv").write_text("bidder,items,amount\n[/bold] :smile:,A,1\n")
    assert "[/bold] :smile:" in run("clear", tmp_path / "bids.csv").stdout


def test_every_bad_row_is_reported_with_its_line(tmp_path):
    file = tmp_path / "bids.csv"
    file.write_text("bidder,items,amount,priority\nx,A,ten,\nx,A,1,\n\nx,A+B,5,\n")
    done = run("clear", file)
    first, second = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (2, "")
    assert f"{file}, line 2:" in first and "'ten'" in first
    assert f"{file}, line 5: S3: A+B needs a priority" in second


@pytest.mark.parametrize(
    "flags", [["--deadline", "soon"], ["--solver", "nope"], ["--items", "missing.csv"], ["--what"]]
)
def test_bad_option_exits_2_without_a_traceback(root, flags):
    done = run("clear", root / "examples/figure2.csv", *flags)
    assert done.returncode == 2
    assert flags[-1] in done.stderr and "Traceback" not in done.stderr
