"""Responses that carry a job's files."""

import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

from fastapi.responses import FileResponse, StreamingResponse

_CHUNK_BYTES = 1 << 16
# The system's own table varies from machine to machine, and knows few of these.
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".dxf": "image/vnd.dxf",
    ".html": "text/html",
    ".ifc": "application/x-step",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def one_file(path: Path) -> FileResponse:
    """The report opens in the browser. Everything else is saved."""
    return FileResponse(
        path,
        media_type=_MEDIA_TYPES.get(path.suffix, "application/octet-stream"),
        filename=path.name,
        content_disposition_type="inline" if path.suffix == ".html" else "attachment",
    )


def archive(paths: Sequence[Path], root: Path, filename: str) -> StreamingResponse:
    packed = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bundle:
        for path in paths:
            bundle.write(path, path.relative_to(root).as_posix())
    headers = {
        "Content-Disposition": f'attachment; filename="{filename}"',
        "Content-Length": str(packed.tell()),
    }
    return StreamingResponse(_chunks(packed), media_type="application/zip", headers=headers)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk
