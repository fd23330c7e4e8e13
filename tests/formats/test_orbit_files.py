"""Files of orbits as the catalogues serve them. The seeds orbit.* hold one made-up body in every format."""

import csv
import json
import math
import re

import pytest
from conftest import ROOT

SEEDS = ROOT / "tests/fuzz/seeds"
PUBLIC = ROOT.parent / "shared/public/asteroids"
FULL_NAME = "9999 Alpha (2030 AB)"
H_RADIUS = 1329 / math.sqrt(0.14) * 10 ** (-15 / 5) / 2

# Each seed's id, and its radius in km if it gives one.
FORMATS = {
    "astroquery.csv": (FULL_NAME, H_RADIUS),
    "cat": ("9999", H_RADIUS),
    "comet.txt": ("999P/Alpha", None),
    "cometels.json": ("P/2099 A1 (Alpha)", None),
    "comets.txt": ("P/2099 A1 (Alpha)", None),
    "eq1": ("2030AB", H_RADIUS),
    "extended.json": ("9999", H_RADIUS),
    "horizons.csv": ("line 4", None),
    "horizons.json": (FULL_NAME, None),
    "horizons.txt": (FULL_NAME, 3),
    "lookup.json": ("9999", 3),
    "mpcorb.json": ("2030 AB", H_RADIUS),
    "numbr.txt": ("9999", H_RADIUS),
    "query.json": (FULL_NAME, H_RADIUS),
    "service.json": ("9999", H_RADIUS),
    "sorcha.txt": ("2030_AB", None),
    "unnum.txt": ("2030 AB", H_RADIUS),
}
OWN = "id,epoch,a,e,i,node,peri,M,radius\ntwin,2460200.5,2,0.5,5,80,70,10,0\n"
MPC_LINE = (
    "K30A01A 18.00  0.15 K205V  10.00000   70.00000   80.00000    5.00000  0.5000000"
    "  0.32387329   2.1000000\n"
)


def seed(name):
    return (SEEDS / f"orbit.{name}").read_text()


def changed(name, old, new):
    assert old in seed(name)
    return seed(name).replace(old, new)


def moid(appulse, text, against="earth"):
    done = appulse.run("moid", "-", "--against", against, "--format", "csv", stdin=text)
    done.moids = {row["id"]: float(row["moid"]) for row in csv.DictReader(done.stdout.splitlines())}
    return done


@pytest.fixture
def gap(appulse, tmp_path):
    """How far a file's body is from the made-up one at two times, in au, and what was said of it."""

    def measure(text):
        (tmp_path / "twin.csv").write_text(OWN)
        distances = []
        for start in 2460200.5, 2460500.5:
            words = ["--start", start, "--span", 1e-6, "--distance", 9, "--overlaps", tmp_path / "gap.csv"]
            done = appulse.run("collide", "-", tmp_path / "twin.csv", *words, stdin=text)
            assert done.returncode == 0, done.stderr
            (row,) = csv.DictReader((tmp_path / "gap.csv").read_text().splitlines())
            distances.append(float(row["distance"]))
        return max(distances), [s for s in done.stderr.splitlines() if "warning" in s and "overlap" not in s]

    return measure


def test_every_seed_is_listed():
    assert {path.name.removeprefix("orbit.") for path in SEEDS.glob("orbit.*")} == set(FORMATS)


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_the_same_body(appulse, gap, name):
    done = moid(appulse, seed(name))
    assert (done.stderr, done.moids) == ("", {FORMATS[name][0]: pytest.approx(0.07503682354, abs=1e-10)})
    assert gap(seed(name)) == (pytest.approx(0, abs=2e-6), [])


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_its_size_and_epoch_or_says_what_to_do(appulse, tmp_path, name):
    done = appulse.run("collide", "-", "--span", 1, "--merge", "--final", tmp_path / "f", stdin=seed(name))
    if FORMATS[name][1] is None:
        assert done.returncode == 1 and "--distance" in done.stderr
        return
    (row,) = csv.DictReader((tmp_path / "f").read_text().splitlines())
    assert float(row["radius [au]"]) * 149597870.7 == pytest.approx(FORMATS[name][1])
    assert row["epoch [d]"] == "2460201.5"


@pytest.mark.parametrize("name", FORMATS)
def test_none_passes_for_an_orbit_about_the_earth(appulse, name):
    words = ["--mu", "earth", "--span", 1, "--distance", 1]
    done = appulse.run("collide", "-", *words, stdin=seed(name))
    assert done.returncode == 1 and "about the Sun" in done.stderr


@pytest.mark.parametrize("name", FORMATS)
def test_joined_files_lose_no_body(appulse, name):
    done = moid(appulse, seed(name) * 2)
    assert len(done.moids) + done.stderr.count("is already the id") == 2


@pytest.mark.parametrize("name", FORMATS)
def test_a_record_of_another_format_is_read_or_refused(appulse, name):
    for text in seed(name) + MPC_LINE, MPC_LINE + seed(name):
        done = moid(appulse, text)
        assert len(done.moids) == 2 or done.returncode == 1


@pytest.mark.parametrize("name", FORMATS)
def test_a_cut_file_never_gives_another_orbit_in_silence(appulse, name):
    text = seed(name)
    for end in range(len(text) - 1, 0, -max(7, len(text) // 40)):
        done = moid(appulse, text[:end])
        assert done.stderr or list(done.moids.values()) == [pytest.approx(0.07503682354, abs=1e-10)], end


def oef(lines, refsys="ECLM J2000"):
    header = f"format = 'OEF2.0'\nrectype = 'ML'\nrefsys = {refsys}\nEND_OF_HEADER\n"
    return f"{header}rock\n {lines}\n MJD 60200 TDT\n"


def true_anomaly():
    eccentric = 0.0
    for _ in range(99):
        eccentric = math.radians(10) + 0.5 * math.sin(eccentric)
    return 2 * math.atan(math.sqrt(3) * math.tan(eccentric / 2))


def turned(vector, *turns):
    """Rotates about the z axis and the x axis in turn, by angles in degrees."""
    x, y, z = vector
    for n, angle in enumerate(turns):
        c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        x, y, z = (x, c * y - s * z, s * y + c * z) if n % 2 else (c * x - s * y, s * x + c * y, z)
    return x, y, z


def cartesian(obliquity):
    f, speed = true_anomaly(), math.sqrt(2.9591220828559115e-4 / 1.5)
    r = 1.5 / (1 + 0.5 * math.cos(f))
    state = (r * math.cos(f), r * math.sin(f), 0), (-speed * math.sin(f), speed * (0.5 + math.cos(f)), 0)
    return "CAR " + " ".join(repr(x) for v in state for x in turned(v, 70, 5, 80, obliquity))


F = math.degrees(true_anomaly())
TP = 60200 - math.radians(10) / math.sqrt(2.9591220828559115e-4 / 8)
ANGLES = "i,node,peri"
BODY = {"epoch": 2460200.5, "e": 0.5, "i": 5, "om": 80, "w": 70}
SAME = {
    "KEP": oef("KEP 2 0.5 5 80 70 10"),
    "COM": oef(f"COM 1 0.5 5 80 70 {TP}"),
    "COT": oef(f"COT 1 0.5 5 80 70 {F}"),
    "CAR": oef(cartesian(0)),
    "on the equator": oef(cartesian(84381.448 / 3600), "EQUM J2000"),
    "one line under a shared epoch": changed("cat", "60200.0", "").replace(
        "END_", "epoch = MJD 60200 TDT\nEND_"
    ),
    "lines under a shared epoch": changed("eq1", " MJD 60200.0 TDT\n", "").replace(
        "END_", "epoch = 'JD 2460200.5 TDT'\nEND_"
    ),
    "an identification on one line": changed("cat", "'9999'", "'2030AB=2031CD'"),
    "an identification": changed("eq1", "2030AB", "2030AB=2031CD"),
    "a trimmed ELEMENTS.NUMBR": seed("numbr.txt").lstrip(),
    "Q in JSON": json.dumps([BODY | {"Q": 3, "ma": 10}]),
    "a and q beside a count": json.dumps(BODY | {"e": None, "a": 2, "q": 1, "ma": 10, "count": 1}),
    "Horizons' header alone": seed("horizons.txt").split("Target")[0],
    "Horizons' vectors": re.sub(r"(?s) EC= 5.*\$\$", " X = 1 Y = 2 Z = 3\n$$", seed("horizons.txt")).replace(
        "osculating elements", "cartesian states"
    ),
    "Horizons with no labels": re.sub(
        r"\b[A-Z]\w? ?= +(?=\d\.\d{15}|2460171\.\d{9}\n)", "", seed("horizons.txt")
    ),
    "an older Horizons": changed(
        "horizons.txt", "Ecliptic of J2000.0", "ICRF/J2000.0\nCoordinate systm: Ecliptic and Mean Equinox"
    ),
    "Horizons through a spreadsheet": changed("horizons.csv", ",", ";")
    .replace("0.5", "0,5")
    .replace("$$SOE", '"$$SOE"' + ";" * 14),
    "a trimmed comet": seed("comets.txt").lstrip(),
    "an indented comet": "   " + seed("comets.txt"),
    "mpc_orb in its wrapper": json.dumps([{"mpc_orb": [json.loads(seed("mpcorb.json"))]}]),
    "and with its status": json.dumps([{"mpc_orb": [json.loads(seed("mpcorb.json"))]}, 200], indent=2),
    "epoch_mjd": f"epoch_mjd,a,e,{ANGLES},M\n60200,2,.5,5,80,70,10\n",
    "epoch_jd": f"epoch_jd,a,e,{ANGLES},M\n2460200.5,2,.5,5,80,70,10\n",
    "epoch (MJD)": f"epoch (MJD),a,e,{ANGLES},M\n60200,2,.5,5,80,70,10\n",
    "a date": f"epoch,a,e,{ANGLES},M\n2023-09-13,2,.5,5,80,70,10\n",
    "true anomaly": f"epoch_mjd,q,e,{ANGLES},true_anomaly\n60200,1,.5,5,80,70,{F}\n",
    "tp beside an MJD": f"epoch_mjd,q,Q,{ANGLES},tp\n60200,1,3,5,80,70,{TP}\n",
    "tp alone": f"Q,e,{ANGLES},tp\n3,.5,5,80,70,{TP + 2400000.5}\n",
    "a and q": f"epoch_mjd,a,q,{ANGLES},M\n60200,2,1,5,80,70,10\n",
    "m and M": f"epoch_mjd,m,a,e,{ANGLES},M\n60200,99,2,.5,5,80,70,10\n",
    "small letters": f"epoch_mjd,a,e,{ANGLES},m\n60200,2,.5,5,80,70,10\n",
    "capitals": "EPOCH,Q,E,I,OM,W,MA\n2460200.5,1,.5,5,80,70,10\n",
    "JPL's Q": "epoch,Q,e,i,om,w,ma\n2460200.5,3,.5,5,80,70,10\n",
    "a q that is no distance": f"epoch_mjd,a,e,q,{ANGLES},M\n60200,2,.5,good,5,80,70,10\n",
}


@pytest.mark.parametrize("name", SAME)
def test_other_elements_give_the_same_body(gap, name):
    assert gap(SAME[name]) == (pytest.approx(0, abs=2e-6), [])


WARNED = {
    "q is 1.2, but a and e, which are used": f"epoch_mjd,a,e,q,{ANGLES},M\n60200,2,.5,1.2,5,80,70,10\n",
    "are 10 degrees apart": "epoch,a,e,i,om,w,ma,tp\n2460200.5,2,.5,5,80,70,10,2460200.5\n",
    'column "m" is not read': f"epoch_mjd,m,a,e,{ANGLES},f\n60200,99,2,.5,5,80,70,{F}\n",
    'column "m" is taken for the mean anomaly': f"Epoch_MJD,a,e,{ANGLES},m\n60200,2,.5,5,80,70,10\n",
    'column "frame" is not read': f"epoch_mjd,a,e,{ANGLES},M,frame\n60200,2,.5,5,80,70,10,ICRF\n",
    "at 2 times; only the first": changed("horizons.csv", "$$EOE", "2460201.5, A.D. 2023, 0.9,\n$$EOE"),
    'column "tp" is not read': f"epoch_mjd,a,e,{ANGLES},M,tp\n60200,2,.5,5,80,70,10,60000\n",
    'key "m" is not read': json.dumps([BODY | {"a": 2, "m": 99, "true_anomaly": F}]),
    'key "FRAME" is not read': json.dumps([BODY | {"a": 2, "ma": 10, "frame": "ICRF"}]),
    "the epoch is in UTC": changed("eq1", "TDT", "UTC"),
}


@pytest.mark.parametrize("words", WARNED)
def test_what_is_passed_over_is_named(gap, words):
    distance, warnings = gap(WARNED[words])
    assert distance < 2e-6
    assert len(warnings) == 1 and words in warnings[0]


REFUSED = {
    "CENTER='500@10'": changed("horizons.txt", "Sun (10)", "Solar System Barycenter (0)"),
    "ecliptic of J2000": changed("horizons.txt", "Ecliptic of J2000.0", "Ecliptic of B1950.0"),
    "keep Horizons' header": changed("horizons.csv", "0.348", "13.348"),
    "has no elements": "Target body name: Mars (499)\n Date__(UT)\n$$SOE\n 2023-Sep-13 1 2\n$$EOE\n",
    "refsys must be": changed("eq1", "J2000", "B1950"),
    "no line MJD": changed("eq1", " MJD 60200.0 TDT\n", ""),
    'KEP: "x" is not a number': oef("KEP 2 x 5 80 70 10"),
    "rock: e is 1.2, so the orbit is open": oef("COM 1 1.2 5 80 70 60200"),
    "(Alpha): e is 1, so the orbit is open": changed("comets.txt", "0.500000", "1.000000"),
    "runs over its columns": changed("numbr.txt", "Alpha ", "Alpha     "),
    "about the barycentre": changed("sorcha.txt", "COM", "BCOM"),
    "11 values for 12 fields": changed("query.json", '"15", ', ""),
    '"B1950" is not J2000': changed("lookup.json", "J2000", "B1950"),
    "the record lacks node": changed("extended.json", "Node", "Knot"),
    "could be either way round": f"epoch,a,e,{ANGLES}\n01/02/2024,2,.5,5,80,70\n",
    "positions and velocities": "ObjID FORMAT x y z xdot ydot zdot\nrock CART 1 0 0 0 .017 0\n",
    "no column om": "a,e,i,omega,W\n2,.5,5,70,80\n",
    "must be an MJD or a JD": changed("eq1", "MJD 60200.0", "CAL 2023/09/13 00:00:00"),
    'inside "RESULTS" are not read': json.dumps({"count": 1, "results": [BODY | {"a": 2}]}),
    "433: the record lacks two of": json.dumps(
        {"signature": {"source": "(Small-Body DataBase) Query API"}, "fields": ["pdes"], "data": [["433"]]}
    ),
    "not a modified one": f"epoch_mjd,a,e,{ANGLES}\n2460200.5,2,.5,5,80,70\n",
    "web page": "<!DOCTYPE html>\n<html><head><title>Log in</title></head></html>\n",
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refusal_gives_its_cause(appulse, words):
    done = moid(appulse, REFUSED[words])
    assert (done.returncode, done.moids) == (1, {})
    assert words in done.stderr


def test_the_legend_of_a_comet_in_horizons_is_no_value(appulse):
    text = re.sub("Asteroid physical.*", "Comet physical (GM= km^3/s^2; RAD= km):", seed("horizons.txt"))
    done = appulse.run("collide", "-", "--span", 1, stdin=text)
    assert done.returncode == 0 and "1 body" in done.stderr and "estimates" not in done.stderr


def test_a_comet_in_mpc_orb_gets_no_size_from_its_magnitude(appulse):
    comet = json.loads(seed("mpcorb.json")) | {"categorization": {"object_type_str": "Comet"}}
    done = appulse.run("collide", "-", "--span", 1, stdin=json.dumps(comet))
    assert done.returncode == 1 and "see --distance" in done.stderr


def test_a_mass_in_oef_is_named(appulse):
    done = appulse.run("collide", "-", "--span", 1, stdin=seed("eq1") + " MAS 4.7E-10\n")
    assert done.returncode == 0 and "2030AB: the mass is not read" in done.stderr


def test_outputs_of_horizons_with_no_banner_between_them_are_all_read(appulse):
    header, table = seed("horizons.txt").split("Target")
    block = header[header.index("EPOCH=") :]
    planet = "Target" + table.replace(FULL_NAME, "Mars (499)")
    for text in (
        block + block,
        seed("horizons.txt") + block,
        header + "API VERSION: 1.2\n" + planet,
        header + " Revised: June 21, 2016    Mars    499 / 4\n" + planet,
    ):
        done = moid(appulse, text)
        assert (done.stderr, list(done.moids.values())) == ("", pytest.approx([0.07503682354] * 2, abs=1e-10))


def test_horizons_on_the_equator_is_turned_to_the_ecliptic(appulse):
    circle = changed("horizons.csv", "0.5, 1.0, 5.0, 80.0", f"0, 2.0, {84381.448 / 3600}, 0")
    done = moid(appulse, "Reference frame : ICRF\n" + circle)
    flat = moid(appulse, f"epoch,a,e,{ANGLES}\n2460200.5,2,0,0,0,0\n")
    assert list(done.moids.values()) == pytest.approx(list(flat.moids.values()), abs=1e-12)


@pytest.mark.parametrize("e", ["0.9999", "1.0000"])
def test_a_long_orbit_keeps_its_perihelion(appulse, e):
    a = 15000 if e == "0.9999" else 90000
    done = moid(appulse, f"id,e,a,q,i,om,w\nring,0,0.5,0.5,0,0,0\ncomet,{e},{a},0.900,40,80,0\n", "ring")
    assert (done.stderr, done.moids) == ("", {"comet": pytest.approx(0.4, abs=1e-9)})


def test_a_long_orbit_is_placed_by_its_time_of_perihelion(appulse):
    header = "id,epoch,e,a,q,i,om,w,ma,tp\n"
    rows = "comet,2460200.5,0.9999,15000,1.000,90,0,0,360.00,2460300.50\nring,2460300.5,0,1,1,0,0,0,0,\n"
    (row,) = appulse.rows(
        "collide", "-", "--start", 2460200.5, "--span", 200, "--distance", 1e-3, stdin=header + rows
    )
    assert float(row["time"]) == pytest.approx(100, abs=1e-6)


def test_records_above_the_first_mpc_line_are_refused_and_prose_is_not(appulse):
    prose = "ORBITS OF 12 MARCH 2024\n\nVersion 2.1 has 1,234,567 orbits, 1801-2024.\n2024 03 12 10 00 00\n"
    assert moid(appulse, prose + MPC_LINE).stderr == ""
    for record in "rock,2459000.5,0.5,2,5,80,70", MPC_LINE[:18], MPC_LINE.replace("K205V", "?"):
        done = moid(appulse, f"A title\n{record}\n{MPC_LINE}")
        assert (done.returncode, list(done.moids)) == (1, ["K30A01A"])
        assert "standard input:2: " in done.stderr


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public samples are not here")
def test_real_files_give_the_moids_that_they_state(appulse):
    for name, stated in ("jpl_sbdb_2024YR4.json", 0.00280259), ("neocc_2024YR4.ke1", 0.0028025956):
        assert list(moid(appulse, (PUBLIC / name).read_text()).moids.values()) == pytest.approx(
            [stated], abs=2e-8
        )
    text = (PUBLIC / "jpl_sbdb_comets.csv").read_text()
    done = moid(appulse, text)
    assert "warning" not in done.stderr and len(done.moids) == 1719
    for row in csv.DictReader(text.splitlines()):
        if row["moid"] and row["full_name"].strip() in done.moids:
            assert done.moids[row["full_name"].strip()] == pytest.approx(
                float(row["moid"]), abs=0.01, rel=0.005
            )
