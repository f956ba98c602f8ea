"""Instructions for students, written from the rules in force."""

from dataclasses import dataclass

from ..rules.money import shortest
from ..rules.setup import Rules, Setup


@dataclass(frozen=True)
class Paragraph:
    title: str
    text: str


def instructions(setup: Setup) -> list[Paragraph]:
    rules = setup.rules
    paragraphs = {
        "Your aim": f"{len(setup.bidders)} bidders compete for {len(setup.items)} items. Your "
        "profit is your value of what you win, less what you pay. Your values are private. "
        "If you pay more than your value, you make a loss.",
        "Bids": _bids(setup),
        "Winning": "The bids that together earn the seller most win, and winners pay what they "
        "bid. "
        + (
            "At most one of your bids can win."
            if rules.exclusive
            else "Several of your bids can win, if they share no item."
        ),
        "Time": _time(setup),
    }
    if setup.format == "rounds":
        paragraphs["Rounds"] = (
            "After each round, winning bids stand and cannot be withdrawn, and each item gets a "
            f"price. A new bid must top each item's price by {shortest(rules.increment_percent)}% "
            f"or by {rules.min_increment}, whichever is more; stalled rounds raise that step. "
            + (
                "Your losing bids stay in play until you remove them."
                if rules.keep_losing_bids
                else "Your losing bids lapse."
            )
        )
        if rules.fine_bids:
            paragraphs["Fine bids"] = (
                f"If that step is too large, you may bid less, up to {rules.fine_bids} times on "
                "each item or package. Such a fine bid must top your own earlier bids on it. It "
                "can win like any other, but does not count as activity."
            )
        if rules.max_priority:
            paragraphs["Bidding together"] = (
                "Several small bids can beat a large package together. Each of their bidders gains "
                "by letting the others pay, and if all of them wait, the package wins. As "
                "prices move, look afresh for the packages that would earn you most."
            )
        if share := rules.activity_shares[0]:
            paragraphs["Staying active"] = (
                f"In each round, your standing and new bids must cover {share:%} of the number of "
                f"items that you are eligible for. You may fall short {rules.waivers} times; "
                "after that, your eligibility shrinks for good."
            )
        paragraphs["The end"] = _end(rules)
    return [Paragraph(*paragraph) for paragraph in paragraphs.items()]


def _bids(setup: Setup) -> str:
    most = setup.rules.max_priority
    if not most:
        return "You bid on single items only, so you may win just a part of what you want."
    limit = f"up to {most} packages" if most < 100 else "packages"
    return (
        f"You can bid on single items and on {limit}. You win a package whole or not at all. Rank "
        "your packages: if there are too many to count in time, the first ones are counted."
    )


def _end(rules: Rules) -> str:
    quiet = "a round" if rules.quiet_rounds == 1 else f"{rules.quiet_rounds} rounds in a row"
    last = f", or after round {rules.final_round}" if rules.final_round else ""
    text = f"The auction ends after {quiet} in which nobody bids anew{last}."
    if rules.fine_bids:
        text += " A fine bid keeps it open only by changing the winners."
    if rules.slow_rounds:
        text += (
            f" If revenue hardly rises for {rules.slow_rounds} rounds, a final round is announced."
        )
    return text


def _time(setup: Setup) -> str:
    rules = setup.rules
    opening = "There is one sealed round. It" if setup.format == "sealed" else "A round"
    by = (
        f"after {rules.round_seconds:g} seconds"
        if rules.round_seconds
        else "when the auctioneer says"
    )
    early = ", or as soon as everyone has submitted" if rules.close_when_all_submitted else ""
    return f"{opening} closes {by}{early}. Submit your sheet even if you have nothing to add."
