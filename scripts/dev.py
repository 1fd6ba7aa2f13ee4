"""Sets up a virtual environment with the tested versions, then designs the sample or runs every check.

python3 scripts/dev.py sample
python3 scripts/dev.py test [pytest arguments]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("BIM_RC_VENV", ROOT / ".venv"))
TOOLS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def run(tool: str, *arguments: str) -> None:
    print("+", tool, *arguments, flush=True)
    if status := subprocess.run([TOOLS / tool, *arguments], cwd=ROOT, check=False).returncode:
        sys.exit(status)


def install(requirement: str) -> None:
    if not TOOLS.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    run(
        "python",
        "-m",
        "pip",
        "install",
        "-q",
        "--disable-pip-version-check",
        "-c",
        "constraints.txt",
        "-e",
        requirement,
    )


def sample() -> None:
    install(".[serve]")
    run("bim-rc", "design", "samples/office.ifc", "--config", "samples/ec2.toml", "--out", "out/office")


def test(arguments: list[str]) -> None:
    install(".[dev]")
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    run("lint-imports")
    run("pytest", "-q", "-n", "auto", "--dist", "loadfile", *arguments)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["sample"]:
            sample()
        case ["test", *rest]:
            test(rest)
        case _:
            sys.exit(__doc__)
