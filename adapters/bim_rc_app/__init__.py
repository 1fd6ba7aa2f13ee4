"""The public Python interface of bim-rc: `design`, `check` and `read_results`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bim_rc_app.pipeline import Run, check, design
    from bim_rc_app.results_file import read_results

__all__ = ["Run", "check", "design", "read_results"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `bim-rc --help` does not wait for the geometry kernel.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        import_module(f"{__name__}.{'results_file' if name == 'read_results' else 'pipeline'}"), name
    )
