"""The tables in office/, through the command and through an upload.

expected.json says for each what must come out, and whether the reader may stop instead.
"""

import json
import re
import shlex
from decimal import Decimal
from pathlib import Path

import httpx
import pytest

from support.command import run_here
from support.server import ADMIN

FOLDER = Path(__file__).parent / "office"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))

# For each table that stops: words of the cause, the advice to follow, and what to type into it.
STOPS = {
    "lots-became-date-de.csv": [("is a date", "name its lots", "1-3")],
    "lots-became-date.csv": [("is a date", "name its lots", "1+2+3")],
    "typed-de.xlsx": [("a number that a spreadsheet", "read it as 1 and 2", "")],
    "lots-became-decimal.xlsx": [("a number that a spreadsheet", "read it as 1 and 2", "")],
    "hidden-row.xlsx": [("is hidden", "leave out", "")],
    "hidden-row-lo.ods": [("is hidden", "leave out", "")],
    "struck-row.xlsx": [("is struck out", "leave out", "")],
    "hidden-sheet-wins.xlsx": [
        ("sheet is hidden", "leave out", ""),
        ("the column amount", "take the amounts", ""),
    ],
    "reserve-formula-bids.csv": [("never calculated", "calculate", ""), ("its reserve", None, "")],
    "percent-in-amount.xlsx": [("a percentage", "take it off", "")],
    "bidder-spelling.csv": [("only by case or spelling", "read such names as one", "")],
    "range-dash-advice.csv": [("a range, not a list", "read it as 1, 2 and 3", "")],
    "status-withdrawn.xlsx": [("could change the winner", "leave out", "")],
    "currency-column.csv": [("two currencies", "convert it", "0.006")],
    "discount-column.xlsx": [("could change the winner", "take it off", "")],
    "price-and-total.csv": [("could change the winner", "take the amounts", "")],
    "semicolon-one-unknown.csv": [("names the column amount, among", "take the amounts", "")],
    "formula-xlsxwriter.xlsx": [("never calculated", "calculate", "")],
}
# What comes out after the answers, where expected.json asks only for the stop.
ANSWERED = {
    "lots-became-date-de.csv": ("330", ["Cedar"]),
    "lots-became-date.csv": ("330", ["Cedar"]),
    "hidden-sheet-wins.xlsx": ("330", ["Cedar"]),
    "percent-in-amount.xlsx": ("190", ["Ash"]),
    "currency-column.csv": ("100", ["Ash"]),
    "semicolon-one-unknown.csv": ("100", ["Ash"]),
}
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])


def check_result(case, result):
    revenue, winners = ANSWERED.get(case["file"]) or (case["revenue"], case["winners"])
    assert Decimal(result["revenue"]) == Decimal(revenue)
    assert sorted({bid["bidder"] for bid in result["winners"]}) == winners


@each_case
def test_it_stops_only_where_that_is_right(case):
    if case["file"] in STOPS:
        assert case.keys() & {"stop_and_name", "or_stop_and_name"}
    else:
        assert "stop_and_name" not in case


@each_case
def test_command_and_its_printed_advice(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    arguments = ["clear", case["file"], *case["args"], "--json"]
    for cause, advice, typed in STOPS.get(case["file"], ()):
        stopped = run_here(*arguments)
        first = next(line for line in stopped.stderr.splitlines() if line.startswith("error: "))
        assert (stopped.returncode, stopped.stdout) == (2, "") and cause in first
        if advice is None:
            return
        offers = re.split(r", or (?=--)", first.partition(" say ")[2])
        (flags,) = [each.partition(" to ")[0] for each in offers if f" to {advice}" in each]
        arguments += shlex.split(re.sub(r"LOTS|RATE", typed, flags))
    check_result(case, json.loads(run_here(*arguments).stdout))


@each_case
async def test_upload_and_its_questions(server, case):
    arguments = case["args"]
    names = [case["file"], *(arguments if "--" not in "".join(arguments) else ())]
    stops = list(STOPS.get(case["file"], ()))

    async def upload(client, kind, query, **content):
        while True:
            reply = await client.post(f"/api/tables/{kind}", params=query, **content)
            if reply.status_code == 200:
                return reply.json()["rows"]
            cause, advice, typed = stops.pop(0)
            finding = reply.json()["findings"][0]
            assert reply.status_code == 422 and cause in finding["text"]
            assert "--" not in finding["text"]
            if advice is None:
                return None
            (choice,) = [each for each in finding["choices"] if each["label"].startswith(advice)]
            query = query + [(each["option"], each["value"] + typed) for each in choice["settings"]]

    headers = {"Authorization": f"Bearer {ADMIN}"}
    async with httpx.AsyncClient(base_url=server.url, headers=headers, timeout=60) as client:
        files, items = [("files", (name, (FOLDER / name).read_bytes())) for name in names], None
        if "--items" in arguments:
            items = await upload(client, "items", [], content=(FOLDER / arguments[1]).read_bytes())
            files.append(("items", ("items.json", json.dumps(items))))
        query = [("separator", arguments[1])] if "--separator" in arguments else []
        bids = await upload(client, "bids", query, files=files)
        assert not stops
        if bids is not None:
            body = {"bids": bids, "items": items, "exclusive": "--exclusive" in arguments}
            result = (await client.post("/api/clearings", json=body)).json()["result"]
            check_result(case, result)
