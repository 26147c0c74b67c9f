"""Shows the command's log. Plain lines on standard output suit a terminal, a notebook and a file alike."""

import json
import logging
from typing import Any

logger = logging.getLogger("centrecut")

#: The levels of the command's JSON lines.
WARNING, ERROR = 40, 50
HEADING = f"{'Iteration':>9} {'Lower':>14} {'Upper':>14} {'Gap':>9} {'Seconds':>9}"


def _cell(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


class Progress:
    def __init__(self, shown: bool) -> None:
        self.errors: list[str] = []
        self._shown = shown
        self._has_heading = False
        self._unfinished = b""

    def show(self, text: str) -> None:
        if self._shown:
            print(text, flush=True)

    def take(self, written: bytes) -> None:
        """Takes what the command has added to its standard error."""
        *lines, self._unfinished = (self._unfinished + written).split(b"\n")
        for line in lines:
            self._take_line(line.decode(errors="replace"))

    def _take_line(self, line: str) -> None:
        try:
            record = dict(json.loads(line))
        except (ValueError, TypeError):
            # What Node or the parser of flags has to say.
            self.errors.append(line.rstrip())
            return
        level, message = record.get("level", 0), str(record.get("msg", ""))
        if level >= ERROR:
            self.errors.append(message)
        elif level >= WARNING:
            logger.warning(message)
        elif "iteration" in record:
            self._show_iteration(record)
        elif "status" not in record:
            self.show(message)

    def end(self, result: dict[str, Any]) -> None:
        figures = [
            (name, result[name], form) for name, form in (("objective", ".8g"), ("bound", ".8g"), ("gap", ".3%"))
        ]
        known = [f"{name} {value:{form}}" for name, value, form in figures if value is not None]
        self.show(", ".join([f"Centrecut: {result['status']}", *known, f"{result['seconds']['total']:.1f} s"]))
        if diagnosis := result.get("diagnosis"):
            logger.warning(diagnosis)

    def _show_iteration(self, record: dict[str, Any]) -> None:
        if not self._has_heading:
            self.show(HEADING)
            self._has_heading = True
        bounds = f"{_cell(record['lower'], '.6e'):>14} {_cell(record['upper'], '.6e'):>14}"
        self.show(f"{record['iteration']:>9} {bounds} {_cell(record['gap'], '.3%'):>9} {record['seconds']:>9.1f}")
