import os
import signal
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _installed_command(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    """As in an activated environment, and in a folder that shows what a solve leaves behind."""
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _interrupts_heard() -> None:
    """A shell starts its background jobs with SIGINT ignored, and Python then leaves it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
