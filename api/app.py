"""The FastAPI application."""

from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from .problems import DOCUMENTED, answer_with_problems
from .routes import (
    auctions,
    bidding,
    classes,
    control,
    drafting,
    health,
    joining,
    live,
    records,
    seats,
    students,
    tables,
)
from .web import serve_web_app


def create_app() -> FastAPI:
    """The routes. They expect running `Services` in `app.state.services`."""
    app = FastAPIOffline(
        title="Bidladder",
        version=version("bidladder"),
        summary="Combinatorial auctions in which bidders rank their own packages",
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
    )
    answer_with_problems(app)
    for module in (
        bidding,
        auctions,
        control,
        seats,
        joining,
        drafting,
        tables,
        records,
        classes,
        students,
        live,
        health,
    ):
        app.include_router(module.router, responses=DOCUMENTED)
    serve_web_app(app)
    return app
