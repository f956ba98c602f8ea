"""Whether the server can work."""

from fastapi import APIRouter

from ..access import Server

router = APIRouter(tags=["operations"])


@router.get("/healthz")
async def health(services: Server) -> dict[str, str]:
    """200 once a solver is warm and while the database answers."""
    await services.house.read(lambda transaction: transaction.token(""))
    return {"status": "ok"}
