"""Bid for one package, at the minimum, up to a limit.

python examples/bidding_client.py http://127.0.0.1:8000 AUCTION_ID BIDDER_TOKEN A+B 30
"""

import asyncio
import json
import sys
from decimal import Decimal
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed


def call(method: str, url: str, token: str, body: object) -> Any:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    with urlopen(Request(url, json.dumps(body).encode(), headers, method=method)) as reply:
        return json.load(reply)


def bid(round_url: str, token: str, items: list[str], limit: Decimal) -> None:
    sheet = {"bids": [{"items": items, "amount": str(limit), "priority": 1}]}
    try:
        review = call("POST", f"{round_url}/check", token, sheet)
        minimum = review["bids"][0]["minimum"] if "bids" in review else None
        if minimum is None:
            print("refused:", review["problems"][0]["detail"])
        elif Decimal(minimum) <= limit:
            sheet["bids"][0]["amount"] = minimum
            print("bid", minimum, call("PUT", f"{round_url}/sheet", token, sheet)["receipt"])
    except HTTPError as refusal:
        print("refused:", json.load(refusal)["detail"])


async def main(server: str, auction_id: str, token: str, package: str, limit: str) -> None:
    url = f"{server}/api/auctions/{auction_id}"
    # Iterating over `connect` reconnects, and each new snapshot says where things stand.
    async for socket in connect(url.replace("http", "ws", 1) + "/live"):
        await socket.send(json.dumps({"token": token}))
        while True:
            try:
                state = json.loads(await socket.recv()).get("state")
            except ConnectionClosed as closed:
                if closed.rcvd and closed.rcvd.code >= 4000:
                    sys.exit(closed.rcvd.reason)
                break
            if not state:
                continue
            you = state["you"]
            if state["status"] in ("closed", "cancelled"):
                print(state["status"], "with", [(b["items"], b["amount"]) for b in you["standing"]])
                return
            if state["status"] == "open" and not you["submitted"] and not you["standing"]:
                round_url = f"{url}/rounds/{state['round']}"
                await asyncio.to_thread(bid, round_url, token, package.split("+"), Decimal(limit))


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:])) if len(sys.argv) == 6 else sys.exit(__doc__)
