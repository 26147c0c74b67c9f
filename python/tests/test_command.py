"""How the client runs the command. A script stands in for it where a test needs an exact moment."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from test_linopy import bakery

import centrecut

#: Logs an iteration, interrupts its caller as a user would, and ends with a plan once the caller passes that on.
INTERRUPTED = """
import { writeFileSync } from 'node:fs';
const flag = (name) => process.argv.find((word) => word.startsWith(`--${name}=`)).split('=')[1];
writeFileSync('arguments.json', JSON.stringify(process.argv.slice(2)));
const waiting = setTimeout(() => process.exit(1), 60_000);
process.on('SIGINT', () => {
  const primal = '# Primal solution values\\nFeasible\\nObjective 28\\n# Columns 2\\nx1 5\\nx0 1\\n# Rows 0\\n';
  writeFileSync(flag('solution-file'), `${primal}\\n# Dual solution values\\nNone\\n`);
  console.log(JSON.stringify({ status: 'cancelled', objective: 28, bound: 42, gap: 0.5, seconds: { total: 1 } }));
  process.exitCode = 4;
  clearTimeout(waiting);
});
console.error(JSON.stringify({ level: 30, iteration: 1, lower: 28, upper: null, gap: null, seconds: 0.5 }));
setTimeout(() => process.kill(process.ppid, 'SIGINT'), 500);
"""


def stand_in(monkeypatch: pytest.MonkeyPatch, script: str) -> None:
    Path("stand-in.mjs").write_text(script)
    monkeypatch.setenv("CENTRECUT_BIN", "stand-in.mjs")


@pytest.mark.skipif(os.name == "nt", reason="The stand-in sends a POSIX signal")
def test_an_interrupt_returns_the_best_plan(
    monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    stand_in(monkeypatch, INTERRUPTED)
    model = bakery()
    ending = centrecut.solve(model, coordinator="127.0.0.1:1", gap=0.01, time_limit=60, threads=4)
    assert ending == ("ok", "user_interrupt")
    assert (model.objective.value, model.solution["loaves"].item(), model.solution["cakes"].item()) == (28, 1, 5)
    assert model.dual["oven"].isnull()
    assert capsys.readouterr().out.splitlines()[1].split() == ["1", "2.800000e+01", "-", "-", "0.5"]
    command, _, *flags = json.loads(Path("arguments.json").read_text())
    assert (command, flags[:3]) == ("submit", ["--gap=0.01", "--time-limit=60", "--coordinator=127.0.0.1:1"])


def test_a_crash_is_raised_with_its_words(monkeypatch: pytest.MonkeyPatch) -> None:
    stand_in(monkeypatch, "console.error('out of memory'); process.exit(134);")
    with pytest.raises(centrecut.CentrecutError, match="out of memory"):
        centrecut.solve(bakery())


def test_a_wrong_centrecut_bin_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("CENTRECUT_BIN", "nowhere/centrecut")
    with pytest.raises(centrecut.CentrecutError, match='CENTRECUT_BIN is "nowhere/centrecut"'):
        centrecut.solve(bakery())


def test_the_script_solves_a_case_with_nothing_on_the_path() -> None:
    script = str(Path(sys.executable).with_name("centrecut"))
    environment = {"PATH": "", "CENTRECUT_BIN": script}
    example = Path(__file__).parents[2] / "examples" / "newsvendor"
    printed = subprocess.check_output([script, "solve", example, "--json"], env=environment, timeout=120)
    assert json.loads(printed)["status"] == "optimal"
    assert Path("results/newsvendor/report.html").exists()
