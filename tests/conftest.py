import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def public_models():
    """The folder of public IFC exports, which stay outside the repository."""
    folder = os.environ.get("BIM_RC_MODELS")
    if not folder:
        pytest.skip("BIM_RC_MODELS does not name a folder of public models")
    return Path(folder)
