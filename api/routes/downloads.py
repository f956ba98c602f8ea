"""Sending files. Their names are ours, so no user's text reaches a header."""

from collections.abc import Sequence

from fastapi import Response

from ...files.writing.exports import XLSX_TYPE, Export, to_csv, to_xlsx
from ..problems import HttpProblem


def download(content: bytes, name: str, media_type: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type=media_type)


def table_download(tables: Sequence[Export], name: str) -> Response:
    """`all.xlsx` holds every table, and `TABLE.csv` one."""
    if name == "all.xlsx":
        return download(to_xlsx(tables), "bidladder.xlsx", XLSX_TYPE)
    by_name = {f"{table.name}.csv": table for table in tables}
    if name not in by_name:
        raise HttpProblem(404, f"choose one of: all.xlsx, {', '.join(by_name)}")
    return download(to_csv(by_name[name]), name, "text/csv")
