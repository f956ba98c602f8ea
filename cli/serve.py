"""`bidladder serve`."""

from typing import Annotated

from typer import Option


def serve(
    host: Annotated[
        str, Option(help="The address to listen on; 0.0.0.0 lets other devices in.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    database: Annotated[
        str | None,
        Option(metavar="URL", help="A SQLite file or URL.  [default: bidladder.db]"),
    ] = None,
    demo: Annotated[
        bool, Option("--demo", help="Offer a practice auction against robots.")
    ] = False,
) -> None:
    """Run live auctions. The admin token comes from BIDLADDER_ADMIN_TOKEN, or is generated."""
    from ..api.server import run_server
    from ..api.settings import load_settings

    run_server(load_settings(database=database, demo=demo or None), host, port)
