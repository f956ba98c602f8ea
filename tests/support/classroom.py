"""A class on a real server, as its instructor and its students reach it."""

import asyncio
import csv
import io

from support.server import ADMIN, Client


class Classroom:
    async def create(self, server, model, lesson=None, seed=None, **design):
        self.server, self.teacher = server, Client(server, ADMIN)
        model = {"name": model} if isinstance(model, str) else model
        body = {"name": "Econ", "design": {"model": model, **design}, "lesson": lesson}
        board = await self.teacher.call("POST", "/api/classes", body | {"seed": seed})
        self.teacher.path, self.code = f"/api/classes/{board['id']}", board["code"]
        return self

    async def join(self, name):
        joined = await Client(self.server, self.code).post("/api/join", name=name)
        return Client(self.server, joined["token"])

    async def seat(self, student):
        seat = await student.post("/api/student/seat")
        bidder = Client(self.server, seat["token"], seat["auction_id"])
        bidder.name = seat["bidder"]
        return bidder

    async def prepare(self, **game):
        return await self.teacher.call("POST", "/games", game)

    async def control(self, action, **more):
        return await self.teacher.post("/control", action=action, **more)

    async def start(self):
        await self.control("start")

    async def until(self, holds):
        async with asyncio.timeout(120):
            while not holds(board := await self.teacher.get()):
                await asyncio.sleep(0.1)
        return board

    async def finish(self):
        await self.until(lambda board: all(g["status"] == "closed" for g in board["groups"]))

    async def places(self):
        roster = (await self.teacher.get())["roster"]
        return {each["name"]: (each["group"], each["bidder"]) for each in roster}

    async def table(self, name):
        text = (await self.teacher.get(f"/export/{name}.csv")).text
        return list(csv.DictReader(io.StringIO(text)))
