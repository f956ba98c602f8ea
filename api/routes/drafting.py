"""What the form for a new auction starts from."""

from dataclasses import dataclass

from fastapi import APIRouter

from ...rules.setup import Rules
from ..access.callers import AsAdmin
from .presets import Preset, presets

router = APIRouter(prefix="/api", tags=["setting up"])


@dataclass(frozen=True)
class Catalogue:
    defaults: Rules
    solvers: list[str]
    presets: list[Preset]
    demo: bool


@router.get("/presets")
async def read_presets(services: AsAdmin) -> Catalogue:
    return Catalogue(Rules(), services.solvers, presets(), services.demo)
