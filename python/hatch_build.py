"""Puts the built JavaScript, and the packages that it needs to run, into the wheel."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
CLONE = HERE.parent
#: Where a source distribution has them already.
CARRIED = HERE / "src" / "centrecut" / "js"
NEVER_RUN = (".map", ".ts", ".mts", ".cts")


def version() -> str:
    root = CARRIED if CARRIED.exists() else CLONE
    return str(json.loads((root / "package.json").read_text("utf-8"))["version"])


def runtime_packages() -> Iterator[Path]:
    """Optional packages are native add-ons, which would tie the wheel to one platform."""
    packages = json.loads((CLONE / "package-lock.json").read_text("utf-8"))["packages"]
    for path, entry in packages.items():
        left_out = any(entry.get(key) for key in ("dev", "devOptional", "optional", "link"))
        if path.startswith("node_modules/") and not left_out:
            yield CLONE / path


def shipped_files() -> Iterator[Path]:
    own = [CLONE / name for name in json.loads((CLONE / "package.json").read_text("utf-8"))["files"]]
    packages = list(runtime_packages())
    if not all(path.exists() for path in [CLONE / "dist" / "cli.js", *packages]):
        raise RuntimeError(f'Centrecut is not built. Run "npm ci" in {CLONE}, and then install again.')
    for path in [CLONE / "package.json", CLONE / "LICENSE", *own, *packages]:
        for file in [path] if path.is_file() else path.rglob("*"):
            is_nested = "node_modules" in file.relative_to(path).parts
            if file.is_file() and not is_nested and not file.name.endswith(NEVER_RUN):
                yield file


class JavaScriptHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        target = "src/centrecut/js" if self.target_name == "sdist" else "centrecut/js"
        # Forced, as the clone's .gitignore names dist and node_modules.
        if CARRIED.exists():
            build_data["force_include"][str(CARRIED)] = target
            return
        for file in shipped_files():
            build_data["force_include"][str(file)] = f"{target}/{file.relative_to(CLONE).as_posix()}"
