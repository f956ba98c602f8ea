from bidladder.lab.briefing import brief
from bidladder.lab.instructions import instructions
from bidladder.lab.models.economy import Model, draw_values
from bidladder.lab.models.grid import GridSynergy
from bidladder.lab.models.valuation import OwnedItem
from bidladder.lab.robots.situation import situation_of
from bidladder.lab.robots.straightforward import straightforward
from bidladder.rules import Item
from support.table import Table


def test_owned_licences_are_the_bidders_own_holes_in_the_map():
    items, valuations = draw_values(Model("grid"), 1)
    owned = brief(situation_of(Table(items, "ABC").auction, "A", valuations["A"])).owned
    assert len(owned) == 9 and owned[:2] == [OwnedItem("C1", 3, 1), OwnedItem("C6", 3, 6)]
    assert {each.id for each in owned}.isdisjoint(item.id for item in items)


def test_item_that_pays_only_beside_another_is_not_suggested():
    table = Table([Item("A1", reserve=5), Item("A2", reserve=12)])
    situation = situation_of(table.auction, "x", GridSynergy({"A1": 100, "A2": 100}, synergy=4))
    assert len(straightforward(situation)) == 2
    assert [(each.items, each.profit) for each in brief(situation).suggestions] == [(("A1",), 5)]


def test_instructions_state_the_aim_and_fill_in_their_amounts():
    text = " ".join(each.text for each in instructions(Table().auction.setup))
    assert "Your profit is your value of what you win" in text and "10% or 1.00" in text
