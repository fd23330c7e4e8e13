"""The manual's sessions and the example script do what they show."""

import doctest
import re
import runpy
from pathlib import Path

import appulse as ap

ROOT = Path(__file__).resolve().parents[2]


def test_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/python.md").read_text()
    sessions = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```", page))
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, tried = runner.run(doctest.DocTestParser().get_doctest(sessions, {}, "python.md", None, 0))
    assert failed == 0 < tried
    assert [name for name in ap.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_the_example(capsys):
    runpy.run_path(str(ROOT / "examples/risk.py"), run_name="__main__")
    assert re.search(r"^risk \d\S+ \(proved\), above: 90004 and 90006 ", capsys.readouterr().out)


def test_the_version_is_the_program_s(appulse):
    assert appulse.run("--version").stdout == f"appulse {ap.__version__}\n"
