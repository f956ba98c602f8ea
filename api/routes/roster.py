"""What an instructor can do about one student."""

from fastapi import APIRouter

from ..access.callers import AsAdmin
from ..classes import roster
from ..classes.dashboard import Dashboard
from .bodies import Body
from .classes import fresh_dashboard
from .seats import IssuedToken

router = APIRouter(prefix="/api/classes/{class_id}/students/{number}", tags=["classes"])


class NameBody(Body):
    name: str


@router.put("")
async def rename_student(
    class_id: str, number: int, body: NameBody, services: AsAdmin
) -> Dashboard:
    await roster.rename_student(services, class_id, number, body.name)
    return await fresh_dashboard(services, class_id)


@router.delete("")
async def remove_student(class_id: str, number: int, services: AsAdmin) -> Dashboard:
    """It is signed out, a robot plays on for it, and it gets no payout."""
    await roster.remove_student(services, class_id, number)
    return await fresh_dashboard(services, class_id)


@router.post("/reissue", status_code=201)
async def reissue_student(class_id: str, number: int, services: AsAdmin) -> IssuedToken:
    """A new token for a student who lost its device. The old one stops working."""
    return IssuedToken(await roster.reissue_student(services, class_id, number))
