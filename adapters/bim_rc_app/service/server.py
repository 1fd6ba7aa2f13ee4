"""Puts the application on a socket."""

import socket
from contextlib import suppress
from pathlib import Path

import uvicorn

from bim_rc.errors import InputError
from bim_rc_app.service.access import Access
from bim_rc_app.service.app import create_app
from bim_rc_app.service.limits import Limits

_SHUTDOWN_SECONDS = 5


def run_server(host: str, port: int, data: Path, token: str | None, limits: Limits) -> None:
    access = Access(host, token)
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        app = create_app(data, access, limits)
        config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=_SHUTDOWN_SECONDS)
        shown_host = f"[{host}]" if ":" in host else host
        print(f"bim-rc is at http://{shown_host}:{listener.getsockname()[1]}/", flush=True)
        print(f"Jobs are kept in {data}. Press Ctrl+C to stop.", flush=True)
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"the port must be from 0 to 65535, not {port}")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"cannot listen on {host} port {port}: {error.strerror}") from None
