from support.classroom import Classroom
from support.server import ADMIN, Client

SEALED = {"treatment": {"format": "sealed"}}
LESSON = {
    "name": "Mine",
    "model": {"name": "lesson"},
    "auctions": [SEALED, SEALED | {"same_values": True}, {"rotate": True, "most_rounds": 4}],
    "questions": ["Why?"],
}


async def test_lesson_is_saved_changed_exported_imported_and_deleted(server):
    admin = Client(server, ADMIN)
    saved = await admin.call("POST", "/api/lessons", LESSON)
    path = f"/api/lessons/{saved['id']}"
    changed = await admin.call("PUT", path, saved["lesson"] | {"name": "Ours"})
    await admin.get(f"{path}/file")
    copy = await admin.call("POST", "/api/lessons/import", content=admin.heard[-1])
    assert copy["lesson"] == changed["lesson"] and copy["id"] != saved["id"]
    await admin.call("DELETE", path)
    listed = await admin.get("/api/lessons")
    assert copy in listed and saved["id"] not in [each["id"] for each in listed]
    await admin.call("PUT", "/api/lessons/exposure", LESSON, expect=409)
    misspelt = LESSON | {"auctions": [{"treatment": {"pakages": False}}]}
    assert "pakages" in (await admin.call("POST", "/api/lessons", misspelt, expect=422))["detail"]


async def test_next_goes_through_the_lesson_and_repeats_what_was_cancelled(server):
    room = await Classroom().create(server, "lesson", LESSON, groups=None)
    assert (await room.teacher.post("/next", game=0))["step"] == 1
    await room.start()
    await room.finish()
    await room.teacher.post("/next", game=0, expect=409)
    assert (await room.teacher.post("/next", game=1))["step"] == 2
    assert (await room.control("cancel"))["next_step"] == 2
    board = await room.teacher.post("/next", game=2, step=3)
    auction = await room.teacher.get(f"/api/auctions/{board['groups'][0]['auction_id']}")
    assert (auction["format"], auction["final_round"]) == ("rounds", 4)
    await room.start()
    await room.finish()
    await room.teacher.post("/next", game=3, expect=409)


async def test_skipping_cancelling_and_changing_the_lesson_keep_its_values_and_roles(server):
    again, anew = SEALED | {"same_values": True}, SEALED | {"rotate": True}
    lesson = LESSON | {"auctions": [SEALED, again, anew, again]}
    room = await Classroom().create(server, "lesson", lesson, groups=None, takeover_seconds=None)
    student = await room.join("Ann")

    async def play(game, **jump):
        await room.teacher.post("/next", game=game, **jump)
        seat = await room.seat(student)
        await room.start()
        await seat.bid(1)
        await room.finish()
        return seat.name, (await room.teacher.get("/leaderboard"))[0]["profit"]

    # The profit stays off the projector, since the next auction has the same values.
    assert await play(0) == ("Both", None)
    await room.teacher.post("/next", game=1, step=3)
    board = await room.control("cancel")
    assert (board["next_step"], board["cancelled"]) == (3, [2])
    assert await play(2) == ("Left", None)
    assert await play(3, step=1) == ("Left", None)
    assert await play(4, step=4) == ("Right", "0.00")
    assert [row["draw"] for row in await room.table("games")][-3:] == ["3", "4", "5"]

    async def next_step_with(*auctions):
        body = {
            "name": "Econ",
            "design": board["design"],
            "lesson": LESSON | {"auctions": auctions},
        }
        return (await room.teacher.call("PUT", "", body))["next_step"]

    assert await next_step_with(*lesson["auctions"], SEALED) == 5
    assert await next_step_with(SEALED, anew, anew) == 2
    assert await next_step_with(anew, anew) == 1
