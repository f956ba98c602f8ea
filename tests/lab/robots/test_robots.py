import json
import subprocess
from dataclasses import replace

import pytest

from bidladder.engine.pool import shared_pool
from bidladder.lab.instructions import instructions
from bidladder.lab.models.economy import Model, draw_economy
from bidladder.lab.robots.situation import situation_of
from bidladder.lab.robots.straightforward import robot_sheet
from bidladder.lab.simulation import advance, play, simulate_one, started
from bidladder.lab.treatments import Treatment
from bidladder.rules import Refusal
from bidladder.rules.commands import SubmitSheet
from bidladder.rules.setup import Setup
from support.server import COMMAND
from support.table import entry

TREATMENTS = [
    Treatment(),
    Treatment(max_priority=2),
    Treatment(packages=False),
    Treatment("sealed"),
    Treatment("sealed", packages=False),
]


def setting(name, treatment=TREATMENTS[0]):
    economy = draw_economy(Model(name), 1, shared_pool())
    rules = treatment.rules(name)
    return Setup("Test", treatment.format, economy.items, economy.bidders(), rules, "1"), economy


@pytest.mark.parametrize("treatment", TREATMENTS, ids=lambda each: each.label)
@pytest.mark.parametrize("name", ["lesson", "small-grid", "gsvm", "lsvm", "grid"])
def test_robots_play_to_the_end_with_every_sheet_accepted(name, treatment):
    setup, economy = setting(name, treatment)
    auction = play(setup, economy, shared_pool())
    assert auction.status == "closed" and auction.market.revenue > 0
    if setup.rules.exclusive or setup.format == "sealed":
        assert all(situation_of(auction, b, v).profit >= 0 for b, v in economy.valuations.items())


def test_robot_bids_the_same_whatever_a_rival_has_submitted():
    setup, economy = setting("gsvm")
    before = started(setup)
    after = advance(before, SubmitSheet("Regional 1", 1, (entry("AB", 99, 1),)))
    situations = [
        situation_of(each, "National", economy.valuations["National"]) for each in (before, after)
    ]
    assert replace(situations[0], minimum=None) == replace(situations[1], minimum=None)
    assert robot_sheet(situations[0], "s") == robot_sheet(situations[1], "s") != ()


def test_gsvm_regional_bidder_cannot_bid_on_five_items():
    with pytest.raises(Refusal, match="4 items at most"):
        advance(started(setting("gsvm")[0]), SubmitSheet("Regional 1", 1, (entry("ABCDM", 9, 1),)))


def test_instructions_follow_the_rules():
    text = lambda treatment: str(instructions(setting("lesson", treatment)[0]))  # noqa: E731
    assert "up to 2 packages" in text(Treatment(max_priority=2))
    assert "single items only" in text(Treatment(packages=False))
    assert "price" in text(Treatment()) and "price" not in text(Treatment("sealed"))


def simulate(*flags):
    done = subprocess.run(
        [*COMMAND, "simulate", *flags], capture_output=True, text=True, check=True
    )
    return done.stdout


def test_command_gives_the_same_runs_as_one_process():
    report = json.loads(simulate("--model", "small-grid", "--runs", "3", "--seed", "5", "--json"))
    alone = [simulate_one(Model("small-grid"), Treatment(preset="default"), s) for s in (5, 6, 7)]
    assert [(run["seed"], run["revenue"], run["rounds"]) for run in report["runs"]] == [
        (run.seed, str(run.revenue), run.rounds) for run in alone
    ]
    assert report["mean_efficiency"] == pytest.approx(sum(run.efficiency for run in alone) / 3)


def test_paper_experiment_says_whose_bids_it_uses():
    output = simulate("--paper")
    assert "not the paper's" in output and "4177.80" in output and "Test 12" in output
