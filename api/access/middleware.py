"""Every HTTP request passes here: limits on the way in, headers and metrics on the way out."""

import logging
import time

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..monitoring import metrics
from ..problems import HttpProblem, problem_response
from . import limits
from .tokens import token_hash

logger = logging.getLogger(__name__)

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "font-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_METHODS = ("GET", "POST", "PUT", "DELETE")
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class LimitsAndHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._requests = limits.Buckets(limits.REQUEST_BURST, limits.REQUESTS_PER_SECOND)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started, status = time.perf_counter(), 500

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status, headers = message["status"], MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if scope["path"].startswith("/api/"):
                    headers["Cache-Control"] = "no-store"
            await send(message)

        try:
            await self._app(scope, self._limited(scope, receive), send_with_headers)
        except HttpProblem as problem:
            refusal = problem_response(problem.status_code, problem.detail, problem.headers)
            await refusal(scope, receive, send_with_headers)
        finally:
            # The route's pattern, never the path or query, in which a client may have put a token.
            route = getattr(scope.get("route"), "path", "other")
            method = scope["method"] if scope["method"] in _METHODS else "other"
            metrics.REQUESTS.labels(method, route, status).observe(time.perf_counter() - started)
            if status >= 400 and status != 429:
                logger.info("refused", extra={"method": method, "route": route, "status": status})

    def _limited(self, scope: Scope, receive: Receive) -> Receive:
        headers = Headers(scope=scope)
        token = headers.get("authorization", "").partition(" ")[2].strip()
        is_admin = scope["app"].state.services.keyring.is_admin(token)
        most, received = limits.ADMIN_BODY_BYTES if is_admin else limits.BODY_BYTES, 0

        def check(size: int, cost: float) -> None:
            if size > most:
                raise HttpProblem(
                    413, f"the request's body is larger than the limit of {most >> 20} MB"
                )
            if token and not is_admin:
                self._requests.spend(token_hash(token), cost, "requests")

        async def receive_within_limits() -> Message:
            nonlocal received
            message = await receive()
            size = len(message.get("body", b""))
            received += size
            check(received, size / limits.BYTES_PER_REQUEST)
            return message

        declared = headers.get("content-length", "")
        check(int(declared[:20]) if declared.isdigit() else 0, 1)
        return receive_within_limits
