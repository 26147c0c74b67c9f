"""Runs the command on a model file."""

import json
import os
import signal
import subprocess
import time
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

from ._command import command, environment
from ._errors import CentrecutError, InputError
from ._options import Options
from ._progress import Progress

BAD_INPUT = 2
#: Optimal; infeasible or unbounded; stopped.
HAS_RESULT = (0, 3, 4)
POLL_SECONDS = 0.05


def _follow(process: subprocess.Popen[bytes], log: BinaryIO, progress: Progress) -> None:
    """Polls a file. A read from a pipe would not see an interrupt, as Polars has such reads restarted."""
    while True:
        has_ended = process.poll() is not None
        progress.take(log.read())
        if has_ended:
            return
        time.sleep(POLL_SECONDS)


def _wait(process: subprocess.Popen[bytes], log: BinaryIO, progress: Progress) -> None:
    """A first interrupt asks for the best plan so far. A second one is raised, as is one that came too soon."""
    try:
        _follow(process, log, progress)
    except KeyboardInterrupt:
        # On Windows the console has told the command already, and there is no other gentle way to.
        if os.name != "nt":
            process.send_signal(signal.SIGINT)
        _follow(process, log, progress)
        if process.returncode not in HAS_RESULT:
            raise
    finally:
        process.kill()


def run(model_file: Path, solution_file: Path, options: Options, shown: bool) -> dict[str, Any]:
    """Returns the result object. What else the command writes goes beside the model, unless `out` is given."""
    options = replace(options, out=options.out or model_file.with_name("result"))
    flags = [f"--solution-file={solution_file}", "--json", "--log-format=json"]
    words = [*command(), *options.arguments(str(model_file)), *flags]
    progress = Progress(shown)
    printed, logged = model_file.with_name("result.json"), model_file.with_name("log.json")
    with (
        printed.open("wb") as stdout,
        logged.open("wb") as stderr,
        logged.open("rb", buffering=0) as log,
        subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, env=environment()) as process,
    ):
        _wait(process, log, progress)
    if process.returncode not in HAS_RESULT or not solution_file.exists():
        message = "\n".join(progress.errors) or f"Centrecut ended with status {process.returncode}, and no result."
        raise (InputError if process.returncode == BAD_INPUT else CentrecutError)(message)
    result: dict[str, Any] = json.loads(printed.read_text("utf-8"))
    progress.end(result)
    return result
