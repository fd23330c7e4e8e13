"""Replays the seeds through the fuzz targets, so that both stay in working order."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

SEEDS = Path(__file__).parent / "seeds"
EXAMPLES = Path(__file__).parents[2] / "examples"

# The good records that a target finds in a file of each of its syntaxes.
RECORDS = {
    "messages": {
        "conjunction.cdm": 1,
        "conjunction.xml": 1,
        **{path.name: 1 for path in SEEDS.glob("message.*")},
    },
    "elements": {"catalog.3le": 8, "omm.kvn": 1, "omm.xml": 1, "omm.json": 1, "omm.csv": 1},
    "orbits": {"orbits.csv": 2, "jpl.csv": 2, "mpc.txt": 2},
    "tables": {"planes.csv": 1, "cells.csv": 1, "cells.ecsv": 1},
}


def replay(appulse, target, **environment):
    """The decimal mark of the target's locale, and the counts of the files in RECORDS."""
    files = [path for path in (*SEEDS.iterdir(), *EXAMPLES.iterdir()) if path.is_file()]
    command = [appulse.build / "tests/fuzz" / f"fuzz_{target}", *files]
    lines = subprocess.check_output(command, text=True, env=os.environ | environment).splitlines()
    counts = {path.name: int(count) for path, count in zip(files, lines[1:], strict=True)}
    return lines[0][-1], {name: counts[name] for name in RECORDS[target]}


@pytest.mark.parametrize("target", RECORDS)
def test_the_seeds_reach_every_syntax(appulse, target):
    assert replay(appulse, target, LC_ALL="C") == (".", RECORDS[target])


@pytest.mark.skipif(not shutil.which("localedef"), reason="needs localedef")
def test_the_readers_ignore_a_locale_with_a_decimal_comma(appulse, tmp_path):
    source = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
    (tmp_path / "source").write_text(source)
    subprocess.run(["localedef", "-c", "-i", tmp_path / "source", tmp_path / "comma"], capture_output=True)
    if not (tmp_path / "comma/LC_NUMERIC").exists():
        pytest.skip("localedef lacks its character maps")
    comma = {"LOCPATH": str(tmp_path), "LC_ALL": "", "LANG": "C", "LC_NUMERIC": "comma"}
    for target in ("messages", "elements", "orbits"):
        assert replay(appulse, target, **comma) == (",", RECORDS[target])
    program = appulse.build / "tests/test_formats_source"
    assert "a half is 0,5" in subprocess.check_output(program, text=True, env=os.environ | comma)
