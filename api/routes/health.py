"""Whether the server can work, and how it is doing."""

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from ..access.callers import AsAdmin, Server

router = APIRouter(tags=["operations"])


@router.get("/healthz")
async def health(services: Server) -> dict[str, str | int]:
    """200 once a solver is warm and while the database answers.

    On PostgreSQL, `workers` counts the live `bidladder worker` processes, which clear the rounds.
    """
    dispatcher = services.dispatcher
    if dispatcher.store.shared:
        from ..cluster.queue import live_workers

        return {"status": "ok", "workers": await dispatcher.read(live_workers)}
    await dispatcher.read(lambda transaction: transaction.token(""))
    return {"status": "ok"}


@router.get("/metrics", response_class=Response)
def read_metrics(_: AsAdmin) -> Response:
    return Response(generate_latest(), media_type=CONTENT_TYPE_LATEST)
