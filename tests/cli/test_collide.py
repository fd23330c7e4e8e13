"""appulse collide, as a user runs it."""

import csv
import math
import shutil
import subprocess

import pytest

HEADER = "id,a,e,i,node,peri,M,radius\n"
# On one circle in opposite directions, a quarter turn from where they meet.
HEAD_ON = HEADER + "east,{a},0,0,0,0,-90,{radius}\nwest,{a},0,180,0,0,-90,{radius}\n"


def times(rows):
    return [float(row["time"]) for row in rows]


def test_first_and_all(appulse):
    table = HEAD_ON.format(a=1, radius=0.01)
    rows = appulse.rows("collide", "-", "--mu", 1, "--span", 10, "--all", stdin=table)
    assert times(rows) == pytest.approx([0.5 * math.pi, 1.5 * math.pi, 2.5 * math.pi])
    assert (rows[0]["id1"], rows[0]["id2"], float(rows[0]["speed"])) == ("east", "west", pytest.approx(2))
    assert float(rows[0]["contact"]) == pytest.approx(math.pi / 2 - math.asin(0.01))
    assert appulse.rows("collide", "-", "--mu", 1, "--span", 10, stdin=table) == rows[:1]


@pytest.mark.parametrize(
    ("words", "a", "quarter", "units"),
    [
        ([], 1, 365.2568983 / 4, "lengths in au; times in d"),
        (["--mu", "earth"], 42164.1696, 86164.0905 / 4, "lengths in km; times in s"),
    ],
)
def test_the_centre_sets_the_units(appulse, words, a, quarter, units):
    table = HEAD_ON.format(a=a, radius=0)
    words = ["collide", "-", "--span", "1yr", "--distance", "5km", *words]
    assert times(appulse.rows(*words, stdin=table)) == pytest.approx([quarter], rel=1e-8)
    assert units in appulse.run(*words, stdin=table).stderr


def test_each_body_has_its_own_epoch(appulse):
    table = (
        "id,a,e,i,node,peri,M,radius,epoch\nx,1,0,0,0,0,0,1e-5,2459000.5\ny,1,0,180,0,0,0,1e-5,2459100.5\n"
    )
    meeting = 50 + 365.2568983 / 2
    (row,) = appulse.rows("collide", "-", "--span", 300, stdin=table)
    assert (float(row["time"]), row["date"]) == (pytest.approx(meeting - 100), "2021-01-18T15:04:58")
    (row,) = appulse.rows("collide", "-", "--span", 300, "--start", "2020-05-31", stdin=table)
    assert (float(row["time"]), row["date"]) == (pytest.approx(50), "2020-07-20T00:00:00")


def test_overlaps_at_the_start_are_reported(appulse, tmp_path):
    table = HEADER + "".join(f"b{n},1,0,0,0,0,{n / 100},0.01\n" for n in range(4))
    done = appulse.run(
        "collide", "-", "--mu", 1, "--span", 1e9, "--overlaps", tmp_path / "o.csv", stdin=table
    )
    assert done.returncode == 0
    assert "overlap at the start" in done.stderr
    assert "6 pairs" in done.stderr
    assert "0 passes" in done.stderr
    assert len((tmp_path / "o.csv").read_text().splitlines()) == 7


def test_a_merge_can_be_resumed_from_its_final_table(appulse, tmp_path):
    def merge(source, years, name):
        events = appulse.rows(
            "collide", source, "--merge", "--span", f"{years}yr", "--final", tmp_path / name
        )
        return events, list(csv.DictReader((tmp_path / name).read_text().splitlines()))

    disc = appulse.root / "examples/disc.csv"
    whole, left = merge(disc, 16000, "whole.csv")
    early, _ = merge(disc, 8000, "half.csv")
    late, resumed = merge(tmp_path / "half.csv", 8000, "resumed.csv")
    assert early and late
    assert times(whole) == pytest.approx(times(early) + [t + 8000 * 365.25 for t in times(late)], abs=1e-3)
    assert [(r["id"], r["mass"], r["epoch [d]"]) for r in left] == [
        (r["id"], r["mass"], "5844000") for r in resumed
    ]
    start = list(csv.DictReader(disc.read_text().splitlines()))
    assert len(left) == len(start) - len(whole)
    assert sum(float(r["mass"]) for r in left) == sum(float(r["mass"]) for r in start)


def test_what_falls_into_the_earth_is_removed(appulse):
    table = HEADER + "low,7000,0.2,0,0,0,180,0.001\n"
    (row,) = appulse.rows("collide", "-", "--mu", "earth", "--span", "1d", "--merge", stdin=table)
    assert (row["id1"], row["id2"], row["warnings"]) == ("low", "", "fell")
    assert float(row["distance"]) == pytest.approx(6378.138)


def test_bad_bodies_are_named_and_the_rest_done(appulse):
    table = HEAD_ON.format(a=1, radius=0.01) + "open,1,2,0,0,0,0,1\nthin,1,0,0,0,0,0,-1\neast,2,0,0,0,0,0,1\n"
    done = appulse.run("collide", "-", "--mu", 1, "--span", 2, "--format", "csv", stdin=table)
    assert done.returncode == 1
    assert ":4: open: e is 2" in done.stderr
    assert ':5: radius: "-1" cannot be negative' in done.stderr
    assert ':6: id: "east" is already the id of the body at standard input:2' in done.stderr
    assert len(done.stdout.splitlines()) == 2


@pytest.mark.parametrize(
    "words",
    [
        "",
        "--span 0",
        "--span 1 --mu moon",
        "--span 1d --mu 1",
        "--span 1 --distance 0",
        "--span 1 --merge --all",
        "--span 1 --final x",
        "--span 1 --merge --final -",
        "--span 1 --mu earth --start 2020-01-01",
    ],
)
def test_wrong_usage(appulse, words):
    assert appulse.run("collide", "-", *words.split(), stdin=HEAD_ON.format(a=1, radius=1)).returncode == 2


@pytest.mark.parametrize("mode", [[], ["--all"], ["--merge"]])
def test_two_ranks_print_what_one_process_does(appulse, mode):
    cache = appulse.build / "CMakeCache.txt"
    if not (cache.exists() and "APPULSE_MPI:BOOL=ON" in cache.read_text() and shutil.which("mpirun")):
        pytest.skip("the build has no MPI")
    words = ["collide", appulse.root / "examples/disc.csv", "--span", "1e5yr", "--format", "csv", *mode]
    shared = subprocess.run(
        ["mpirun", "-n", "2", appulse.path, *words], capture_output=True, text=True, timeout=120
    )
    assert shared.returncode == 0, shared.stderr
    assert shared.stdout == appulse.run(*words).stdout
    assert len(shared.stdout.splitlines()) > 3


@pytest.mark.parametrize("heading", ["mass", "m"])
def test_an_empty_mass_is_none_and_a_merger_says_so(appulse, tmp_path, heading):
    table = f"id,a,e,i,node,peri,M,radius,{heading}\np,1,0,0,0,0,270,4e-5,\nq,1,0,30,0,0,270,4e-5,2\n"
    assert "warning" not in appulse.run("collide", "-", "--span", "1yr", stdin=table).stderr
    done = appulse.run("collide", "-", "--span", "1yr", "--merge", "--final", tmp_path / "f", stdin=table)
    assert done.returncode == 0 and ":2: warning: mass: the cell is empty" in done.stderr
    (row,) = csv.DictReader((tmp_path / "f").read_text().splitlines())
    assert (row["id"], row["mass"], float(row["i"])) == ("q", "2", pytest.approx(30))


def test_an_mjd_among_julian_dates_gets_a_warning(appulse):
    table = "id,epoch,a,e,i,node,peri,M,radius\np,60200,1,0,0,0,0,0,0\nq,2023-09-13,2,0,0,0,0,0,0\n"
    assert "call its column epoch_mjd" in appulse.run("collide", "-", "--span", 1, stdin=table).stderr
