"""Serving the compiled web app."""

from pathlib import Path

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from starlette.middleware.gzip import GZipMiddleware

from .problems import HttpProblem

_FOLDER = Path(__file__).parent / "static"


def serve_web_app(app: FastAPI) -> None:
    @app.get("/", include_in_schema=False)
    async def page() -> Response:
        if not (_FOLDER / "index.html").exists():
            raise HttpProblem(404, "the web app has not been built; run: make run")
        # Assets carry their hash in their names; only this page must be fetched afresh.
        return FileResponse(_FOLDER / "index.html", headers={"Cache-Control": "no-cache"})

    assets = StaticFiles(directory=_FOLDER / "assets", check_dir=False)
    app.mount("/assets", GZipMiddleware(assets, compresslevel=5))
