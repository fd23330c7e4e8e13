"""appulse moid, as a user runs it."""

import csv
import random

import pytest

PAIRS = "id,a1,e1,i1,node1,peri1,a2,e2,i2,node2,peri2\n"
RINGS = "id,name,a,e,i,node,peri\n1,Inner,1,0,0,0,0\n2,Outer,3,0,10,0,0\n3,Far,7,0,20,0,0\n"


def test_every_minimum_with_its_anomalies(appulse):
    table = PAIRS + "x,1,0,0,0,0,3,0.5,90,30,0\n"
    rows = appulse.rows("moid", "-", "--all", stdin=table)
    assert [float(rows[0][name]) for name in ("moid", "distance", "anomaly1")] == pytest.approx(
        [0.5, 0.5, 30]
    )
    assert float(rows[0]["anomaly2"]) % 360 in (pytest.approx(0, abs=1e-9), pytest.approx(360))
    assert {r["minima"] for r in rows} == {str(len(rows))}
    assert appulse.rows("moid", "-", stdin=table) == [{k: v for k, v in rows[0].items() if k != "distance"}]


def test_rings_are_flagged(appulse):
    rows = appulse.rows("moid", appulse.root / "examples/orbit-pairs.csv")
    assert [r["warnings"] for r in rows] == ["", "constant", ""]


def test_open_orbits_are_refused_by_name(appulse):
    rows = "Borisov,1,0,0,0,0,-0.85,3.36,44,308,209\nsungrazer,,1,0,0,0,1,0,0,0,0\ngood,1,0,0,0,0,2,0,5,0,0\n"
    done = appulse.run("moid", "-", "--format", "csv", stdin=PAIRS + rows)
    assert done.returncode == 1
    assert ":2: Borisov: e is 3.36, so the orbit is open (a hyperbola)" in done.stderr
    assert ":3: sungrazer: e is 1, so the orbit is open (a parabola)" in done.stderr
    assert done.stdout.splitlines()[1].startswith("good,")


@pytest.mark.parametrize("target", ["2", "outer"])
def test_against_a_body(appulse, target):
    rows = appulse.rows("moid", "-", "--against", target, stdin=RINGS)
    assert {r["id"]: float(r["moid"]) for r in rows} == pytest.approx({"1": 2, "3": 4})


def test_a_missing_target_is_explained(appulse):
    assert (
        'no body has the id or the name "9"' in appulse.run("moid", "-", "--against", 9, stdin=RINGS).stderr
    )
    assert "add --against" in appulse.run("moid", "-", stdin=RINGS).stderr


def test_against_the_earth_in_any_unit(appulse):
    for heading, au in ("a", 1), ("a [km]", 149597870.7):
        (row,) = appulse.rows(
            "moid", "-", "--against", "earth", stdin=f"{heading},e,i,node,peri\n{2 * au},0,0,0,0\n"
        )
        assert float(row["moid"]) / au == pytest.approx(2 - 1.01671, abs=1e-4)
        assert row["warnings"] == "earth-j2000"


def test_the_earth_moid_is_the_one_that_jpl_prints(appulse):
    path = appulse.root.parent / "shared/public/asteroids/jpl_sbdb_neos.csv"
    if not path.exists():
        pytest.skip("the public samples are not here")
    expected = {r["pdes"]: float(r["moid"]) for r in csv.DictReader(path.read_text().splitlines())}
    got = {r["id"]: float(r["moid"]) for r in appulse.rows("moid", path, "--against", "earth")}
    assert got == pytest.approx(expected, abs=1e-6)


def test_threads_do_not_change_the_rows(appulse):
    draw = random.Random(1).random
    table = "a,e,i,node,peri\n" + "".join(
        f"{1 + draw()},{draw() / 2},{90 * draw()},{n},0\n" for n in range(5000)
    )
    one, three = (
        appulse.rows("moid", "-", "--against", "earth", "--threads", n, stdin=table) for n in (1, 3)
    )
    assert one == three
    assert [r["id"] for r in one] == [f"line {n + 2}" for n in range(5000)]


NAMES = ["433 Eros (A898 PA)", "(2024 YR4)", "1P/Halley", "C/1995 O1 (Hale-Bopp)", "2030 AB"]
NAMED = "full_name,e,a,i,om,w\n" + "".join(f'"  {name}",0,{n + 1},0,0,0\n' for n, name in enumerate(NAMES))


@pytest.mark.parametrize(
    ("index", "calls"),
    list(
        enumerate(
            [
                ["eros", "433", "433 Eros", "A898 PA"],
                ["2024 YR4", "2024YR4"],
                ["Halley", "1P"],
                ["Hale-Bopp", "C/1995 O1"],
            ]
        )
    ),
)
def test_a_body_goes_by_each_part_of_its_full_name(appulse, index, calls):
    for call in calls:
        rows = appulse.rows("moid", "-", "--against", call, stdin=NAMED)
        assert set(NAMES) - {r["id"] for r in rows} == {NAMES[index]}


@pytest.mark.parametrize("call", ["2030", "AB", "C", "Ero"])
def test_a_scrap_of_a_name_is_no_name(appulse, call):
    assert "no body has the id or the name" in appulse.run("moid", "-", "--against", call, stdin=NAMED).stderr


def test_a_pair_with_other_elements_gets_a_warning(appulse):
    done = appulse.run("moid", "-", stdin=PAIRS.strip() + ",q1,note\nx,1,0,0,0,0,3,0.5,90,30,0,7,a\n")
    assert done.returncode == 0
    assert done.stderr.count("is not read") == 1 and 'column "q1"' in done.stderr
