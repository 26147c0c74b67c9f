import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _installed_command(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    """As in an activated environment, and in a folder that shows what a solve leaves behind."""
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
