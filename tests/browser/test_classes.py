import csv
import re
from decimal import Decimal

from playwright.async_api import expect

from support.browser import PHONE
from support.server import ADMIN, Server


async def describe_class(page, server, name, model, groups):
    await page.goto(f"{server.url}/#/admin/{ADMIN}")
    await page.get_by_role("link", name="New class").click()
    await page.get_by_label("Name", exact=True).fill(name)
    await page.get_by_label("No lesson").check()
    await page.get_by_role("group", name="What the lots are worth").get_by_label(model).check()
    await page.get_by_label("A fixed number").check()
    await page.get_by_label("Number of groups").fill(str(groups))


async def test_students_join_two_groups_and_the_debrief_matches_the_export(server, person):
    teacher, students = await person(), [await person(), await person(PHONE)]
    page = teacher.page
    await describe_class(page, server, "Market design", "Global synergies", 2)
    await teacher.sees("Each group has 7 seats")
    await teacher.inspect("new-class")
    await teacher.click("Create class")
    code = (await page.get_by_test_id("join-code").inner_text()).replace(" ", "")
    for student, name, group in zip(students, ("Ann", "Bo"), "12", strict=True):
        await student.join(server.url, code, name)
        await student.answer()
        await student.sees(f"in group {group}")
    await students[1].inspect("student-waiting")
    await teacher.sees("2 students")
    await teacher.inspect("class-joining")
    await page.get_by_label("Round length").fill("900")
    await teacher.click("Prepare auction 1")
    await students[1].tab("Rules")
    await students[1].sees("Your profit is your value of what you win")
    await students[1].tab("Lots")
    await teacher.click("Start all groups")

    for student in students:
        await student.sees("Round 1 is open")
        await student.button(re.compile("for a profit of")).first.click()
        await expect(student.composer).to_contain_text("to you: a profit of")
        await student.place()
        await student.is_told("1 bid placed")
    await students[0].click("I'm done")
    await students[0].sees("Round 2 is open")
    await students[0].inspect("student")
    await teacher.sees("Round 2")
    await teacher.inspect("class-running")
    await teacher.confirm("Last round next")
    for student, rounds in zip(students, ((2, 3), (1, 2)), strict=True):
        for number in rounds:
            await student.sees(f"Round {number} is open")
            await student.click("I'm done")
        await student.sees("The auction has closed")

    await teacher.sees("Auction 1 has ended")
    await page.get_by_role("link", name="Debrief").click()
    await teacher.sees("The efficient allocation")
    await teacher.inspect("debrief")

    async def exported(name):
        with open(await teacher.download(name)) as file:
            return list(csv.DictReader(file))

    winners = [bid for bid in await exported("bids.csv") if bid["won"] == bid["final"] == "1"]
    best = Decimal((await exported("rounds.csv"))[0]["optimal_value"])
    rows = page.get_by_role("group", name="By group").locator("tbody tr")
    for group in (1, 2):
        own = [bid for bid in winners if bid["group"] == str(group)]
        value, revenue = (sum(Decimal(bid[key]) for bid in own) for key in ("value", "amount"))
        cells = await rows.nth(group - 1).locator("td").all_inner_texts()
        assert cells[3:5] == [f"{revenue:,}", f"{value - revenue:,}"]
        assert abs(Decimal(cells[2].rstrip("%")) - 100 * value / best) < Decimal("0.051")
    for row in await exported("payouts.csv"):
        payouts = page.get_by_role("group", name="Payouts")
        await expect(payouts.locator("tr", has_text=row["student"])).to_contain_text(row["payout"])


async def test_lesson_without_packages_picks_one_item_and_keeps_its_settings(server, person):
    teacher, student = await person(), await person(PHONE)
    page = teacher.page
    await describe_class(page, server, "Exposure", "Two items", 2)
    await teacher.click("Create class")
    code = (await page.get_by_test_id("join-code").inner_text()).replace(" ", "")
    await student.join(server.url, code, "Ann")
    await student.answer()
    await page.get_by_label("Format").select_option("sealed")
    await page.get_by_label("Round length").fill("90")
    await page.get_by_label("Allow package bids").uncheck()
    await teacher.click("Prepare auction 1")
    await teacher.click("Start all groups")

    await student.sees("Pick a lot to bid on it.")
    await student.lot("B").click()
    await student.type_bid("A", 7)
    await expect(student.lot("B")).to_have_attribute("aria-pressed", "false")
    await student.lot("B").click()
    await student.sees("Finish or cancel this bid first")
    await student.click("Bid 7.00")
    await student.click("I'm done")
    await student.sees("The auction has closed")
    await teacher.sees("Auction 1 has ended")
    await expect(page.get_by_label("Round length")).to_have_value("90")

    await page.get_by_role("link", name="Debrief").click()
    treatments = page.get_by_role("group", name="By treatment").locator("tbody tr td:first-child")
    await expect(treatments).to_have_text(
        ["Sealed, single items", "Sealed, single items (robots only)"]
    )
    await teacher.inspect("debrief-lesson")


async def test_practice_against_robots_is_one_click_away(tmp_path, person):
    with Server(tmp_path, None, "--demo") as server:
        player = await person(PHONE)
        await player.page.goto(f"{server.url}/#/admin/{ADMIN}")
        await player.page.get_by_role("button", name="Practise against robots").click()
        await player.sees("Round 1 is open")
        await player.type_bid(["A1", "A2"], 999)
        await player.sees("a loss of")
        await player.inspect("practice-bid")
        await player.place()
        await player.click("I'm done")
        await player.sees("You are winning A1 + A2 for 999.00")
        await player.inspect("practice")
        await player.page.close()
