import asyncio
import io
import json
import re
from decimal import Decimal

import openpyxl

from support.classroom import Classroom
from support.server import ADMIN, Client, Server


async def test_sixty_students_get_one_seat_each_and_only_their_own_values(server):
    room = await Classroom().create(server, "gsvm", groups=9, takeover_seconds=None)
    students = await asyncio.gather(*(room.join(f"Student {number}") for number in range(60)))
    await Client(server, room.code).post("/api/join", name="student 7", expect=409)
    await room.prepare(treatment={"format": "sealed"})
    bidders = await asyncio.gather(*map(room.seat, students))
    again = await asyncio.gather(*map(room.seat, students))
    assert [each.token for each in again] == [each.token for each in bidders]
    assert len({(each.path, each.name) for each in bidders}) == 60

    await room.start()
    values = await asyncio.gather(*(each.get("/values") for each in bidders))
    by_role = {each.name: own["item_values"] for each, own in zip(bidders, values, strict=True)}
    for bidder, own in zip(bidders, values, strict=True):
        await bidder.listen()
        best = own["suggestions"][0]
        await bidder.bid(1, (best["items"], best["minimum"], 1))
    await room.finish()

    for student, bidder in zip(students, bidders, strict=True):
        await bidder.until("auction_closed")
        heard = "".join(bidder.heard + student.heard)
        for role, theirs in by_role.items():
            assert (json.dumps(theirs, separators=(",", ":")) in heard) == (role == bidder.name)
        assert heard.count("item_values") == 1
    stranger = next(each for each in bidders if each.path != bidders[0].path)
    await bidders[0].get(f"{stranger.path}/values", expect=403)
    await students[0].get(f"{room.teacher.path}/debrief", expect=401)


async def test_class_is_full_when_its_seats_are(server):
    room = await Classroom().create(server, "lesson")
    for name in "abc":
        await room.join(name)
    await Client(server, room.code).post("/api/join", name="d", expect=409)


async def test_robot_stands_in_for_a_student_and_hands_back(server):
    room = await Classroom().create(server, "lesson", takeover_seconds=0)
    students = [await room.join(name) for name in ("Away", "Here")]
    await room.prepare()
    away, here = [await room.seat(student) for student in students]
    await here.listen()
    await room.start()
    async with asyncio.timeout(30):
        while not (await away.get())["you"]["submitted"]:
            await asyncio.sleep(0.1)
    assert [(await each.get())["you"]["robot"] for each in (away, here)] == [True, False]
    assert (await away.get())["you"]["submitted_by_robot"]
    await away.listen()
    await away.bid(1, ("A", 1))
    you = (await away.get())["you"]
    assert (you["robot"], you["sheet"][0]["amount"]) == (False, "1.00")
    await room.teacher.post("/control", action="cancel")


async def test_new_link_signs_the_old_device_out(server):
    room = await Classroom().create(server, "lesson")
    student = await room.join("Ann")
    await room.prepare()
    old = await room.seat(student)
    renewed = Client(server, (await room.teacher.post("/students/1/reissue"))["token"])
    await student.get("/api/student", expect=401)
    await old.get("/values", expect=401)
    assert (await (await room.seat(renewed)).get())["you"]["name"] == "Ann"


async def test_series_on_the_same_and_fresh_values_and_its_exports(server):
    room = await Classroom().create(server, "small-grid", takeover_seconds=0, conversion_rate="0.5")
    student, seen = await room.join("=1+1"), []
    for game in ({}, {"same_values": True, "treatment": {"packages": False}}, {}):
        await room.prepare(**game)
        await room.teacher.call("POST", "/games", game, expect=409)
        seen.append((await (await room.seat(student)).get("/values"))["item_values"])
        await room.start()
        await room.finish()
    assert seen[0] == seen[1] != seen[2]

    debrief = await room.teacher.get("/debrief")
    assert [(t["treatment"], t["auctions"]) for t in debrief["treatments"]] == [
        ("Rounds, packages", 2),
        ("Rounds, single items", 1),
    ]
    assert [game["draw"] for game in debrief["games"]] == [1, 1, 3]
    assert [row["draw"] for row in await room.table("games")] == ["1", "1", "3"]
    bids = await room.table("bids")
    won = [row for row in bids if row["won"] == row["final"] == "1"]
    for trial in debrief["trials"]:
        paid = sum(Decimal(row["amount"]) for row in won if row["game"] == str(trial["game"]))
        assert paid == Decimal(trial["rounds"][-1]["revenue"])
    profit = sum(Decimal(trial["seats"][0]["profit"]) for trial in debrief["trials"])
    assert abs(Decimal(debrief["payouts"][0]["payout"]) - 5 - max(profit, 0) / Decimal(2)) < 0.01

    book = openpyxl.load_workbook(io.BytesIO((await room.teacher.get("/export/all.xlsx")).content))
    assert (book["payouts"]["A2"].value, book["payouts"]["A2"].data_type) == ("=1+1", "s")
    assert {row["student"] for row in bids} == {"'=1+1", ""}
    explained = {(table, column) for table, column, _ in book["codebook"].values}
    assert {("bids", column) for column in bids[0]} <= explained


async def test_robots_leave_the_database_alone_while_a_student_thinks(new_database, tmp_path):
    with Server(tmp_path, new_database(), workers=0) as server:
        admin = Client(server, ADMIN)

        async def commits():
            metrics = (await admin.get("/metrics")).text
            return float(re.search(r"bidladder_commit_seconds_count (\S+)", metrics)[1])

        await admin.post("/api/practice")
        before = await commits()
        await asyncio.sleep(2)
        assert await commits() - before < 40
