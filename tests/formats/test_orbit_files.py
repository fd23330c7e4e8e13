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
TP_DIGITS = 20230815 + TP % 1
UNMARKED = re.sub(r"(?m)^[*$].*\n", "", seed("horizons.csv"))
OPENORB = f"!!OID FORMAT q e i node argperi t_p H t_0\nrock COM 1 .5 5 80 70 {TP} 15 60200\n"


def equatorial_angles():
    pole, apse = (turned(v, 70, 5, 80, 84381.448 / 3600) for v in ((0, 0, 1), (1, 0, 0)))
    i, node = math.acos(pole[2]), math.atan2(pole[0], -pole[1])
    peri = math.atan2(apse[2] / math.sin(i), apse[0] * math.cos(node) + apse[1] * math.sin(node))
    return " ".join(repr(math.degrees(angle)) for angle in (i, node, peri))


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
    "epoch_cal": f"epoch_cal,a,e,{ANGLES},M\n20230913,2,.5,5,80,70,10\n",
    "tp_cal": f"epoch_mjd,q,e,{ANGLES},tp_cal\n60200,1,.5,5,80,70,{TP_DIGITS}\n",
    "JPL's epoch_cal": "epoch_cal,a,e,i,om,w,ma\n2023-09-13.0,2,.5,5,80,70,10\n",
    "JPL's older epoch_cal": "epoch_cal;a;e;i;om;w;ma\n20230913,0000000;2;0,5;5;80;70;10\n",
    "JPL's tp_cal": f"q,e,i,om,w,tp_cal\n1,.5,5,80,70,2023-08-{15 + TP % 1}\n",
    "a rounded tp_cal beside tp": f"q,e,i,om,w,tp_cal,tp\n1,.5,5,80,70,2023-08-15.3,{TP + 2400000.5}\n",
    "epoch_cal in JSON": changed("query.json", '"epoch"', '"epoch_cal"').replace("2460200.5", "2023-09-13.0"),
    "tp_cal in JSON": json.dumps([BODY | {"epoch": None, "q": 1, "tp_cal": TP_DIGITS}]),
    "Horizons' CSV with no $$SOE": UNMARKED,
    "and under its header": seed("horizons.txt")
    .replace("MA= 10.", "MA= 99.")
    .split("JDTDB")[0]
    .replace("KM-S", "AU-D")
    + UNMARKED,
    "astroquery with a period in years": changed("astroquery.csv", ",n,", ",x,").replace("1033.1", "2.8285"),
    "astroquery with Jupiter's GM added": changed("astroquery.csv", "0.348464933", "0.348631250").replace(
        "2.0,", "2.000000,"
    ),
    "OpenOrb's COM": OPENORB,
    "OpenOrb's KEP": "!!OID FORMAT a e i node argperi M H t_0 MOID\nrock KEP 2 .5 5 80 70 10 15 60200 -1\n",
    "COMEQ": OPENORB.replace("COM 1 .5 5 80 70", f"COMEQ 1 .5 {equatorial_angles()}"),
    "KEPEQ": f"FORMAT a e inc node argPeri ma epochMJD_TDB\nKEPEQ 2 .5 {equatorial_angles()} 10 60200\n",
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
    "60200, and is taken for an MJD": f"epoch,q,e,{ANGLES},tp\n60200,1,.5,5,80,70,{TP + 2400000.5}\n",
    "if so, call it tp_mjd": f"epoch,q,e,i,om,w,tp\n2460200.5,1,.5,5,80,70,{TP}\n",
    "if so, call it tp_cal": f"epoch_mjd,q,e,{ANGLES},tp\n60200,1,.5,5,80,70,{TP_DIGITS}\n",
    "if so, call it epoch_cal": "epoch,a,e,i,om,w,ma\n20230913,2,.5,5,80,70,10\n",
    "the record: tp is 20230815.3": json.dumps([BODY | {"q": 1, "tp": TP_DIGITS}]),
    'FORMAT: "ELL" is not known': OPENORB.replace("COM", "ELL"),
    "n does not quite fit": changed("astroquery.csv", "0.348464933", "0.348698700").replace(
        "2.0,", "2.000000,"
    ),
    "N does not quite fit": changed("horizons.csv", "0.348464933", "0.348698700").replace(
        "2.0,", "2.000000,"
    ),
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
    'n: "0.0006039" does not fit': changed("astroquery.csv", "0.348464933", "0.0006039"),
    'P: "596100" does not fit': changed("astroquery.csv", "0.348464933", "").replace("1033.1", "596100"),
    "CAR and KEP are not read": json.dumps(
        {"CAR": {"coefficient_names": ["x", "y", "z"], "coefficient_values": [1, 0, 0]}}
    ),
    '"BKEPEQ" is about the barycentre': OPENORB.replace("COM", "BKEPEQ"),
    "is not a date such as": "epoch_cal,a,e,i,om,w\n20231313,2,.5,5,80,70\n",
    "is a date, YYYYMMDD, and not an MJD": f"epoch_mjd,a,e,{ANGLES}\n20230913,2,.5,5,80,70\n",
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


API = "API VERSION: 1.2\nAPI SOURCE: NASA/JPL Horizons API\n\n"
SEARCH = "JPL/DASTCOM   Small-body Index Search Results\n\n    NAME = Beta;\n\n Matching small-bodies:\n"
# Each reply, and the line of it that is refused.
FAILED = {
    "small bodies": (SEARCH + "    9001   Beta\n    9002   Betel\n\n (2 matches.)\n", 5),
    "no matches": (SEARCH + "    No matches found.\n", 5),
    "planets": ('****\n Multiple major-bodies match string "B*"\n\n   901  Beta\n', 2),
    "no ephemeris": ('No ephemeris for target "Beta" after A.D. 2200-JAN-01\n', 1),
    "a planet's, under its data": (' Revised: May 1, 2020   Beta\nNo ephemeris for target "Beta"\n', 2),
    "in other words": (API + "Come back tomorrow.\n", 1),
}


@pytest.mark.parametrize("name", FAILED)
@pytest.mark.parametrize("wrap", ["", API], ids=["bare", "API"])
def test_a_failed_reply_of_horizons_is_refused_among_good_ones(appulse, name, wrap):
    reply, line = FAILED[name]
    if not reply.startswith(API):
        reply, line = wrap + reply, line + wrap.count("\n")
    whole = wrap + seed("horizons.txt")
    last = (API if reply.startswith(API) else "") + changed("horizons.txt", "Alpha", "Gamma")
    for first in "", whole, whole.split("Target")[0], whole.replace("$$EOE\n", ""), UNMARKED:
        for after in "", last:
            if first or after:
                done = moid(appulse, first + reply + after)
                assert (done.returncode, len(done.moids)) == (1, bool(first) + bool(after))
                assert re.findall(r"input:(\d+): ", done.stderr) == [str(len(first.splitlines()) + line)]


def test_tables_of_horizons_with_no_marks_may_be_joined(appulse):
    done = moid(appulse, UNMARKED * 2)
    assert (done.stderr, list(done.moids)) == ("", ["line 2", "line 4"])
    done = moid(appulse, UNMARKED + MPC_LINE)
    assert (done.returncode, list(done.moids)) == (1, ["line 2"])


def test_an_mjd_and_a_calendar_date_in_one_row_are_both_converted(gap):
    distance, warnings = gap(f"Epoch,q,e,{ANGLES},Tp\n60200,1,.5,5,80,70,{TP_DIGITS}\n")
    assert distance < 2e-6
    assert len(warnings) == 2 and "epoch_mjd" in warnings[0] and "tp_cal" in warnings[1]


def collide(appulse, text, *words):
    return appulse.run("collide", "-", "--span", 1e-9, *words, stdin=text)


@pytest.mark.parametrize(
    "header, times, mu, warning",
    [
        ("epoch,tp", ["0,3.5"], 1, None),
        ("epoch,tp", ["0,2460000.5", "5000,-3000"], 1, None),
        ("epoch,tp", ["60000,2460000.5"], "earth", None),
        ("epoch [s],tp [s]", ["60000,20230225"], 1, None),
        ("epoch,M", ["20230225,0"], "earth", None),
        ("epoch [d],M", ["20230225,0"], "sun", None),
        ("epoch,M", ["20230225,0", "20239999,90", "20235555,180"], 1, None),
        ("epoch,M", ["20230225,0", "20230301,90"], "sun", "epoch looks like a date"),
        ("tp", ["20230225.5"], "sun", "tp looks like a date"),
        ("ref_time,M", ["60000,0"], "sun", 'column "ref_time" is not read'),
    ],
)
def test_a_tables_own_scale_of_time_is_kept(appulse, header, times, mu, warning):
    rows = "".join(f"{n + 1},.1,5,80,70,{time}\n" for n, time in enumerate(times))
    done = collide(appulse, f"a,e,{ANGLES},{header}\n{rows}", "--mu", mu, "--distance", 1e-9)
    assert done.returncode == 0 and done.stderr.count("warning") == bool(warning), done.stderr
    assert (warning or "") in done.stderr
    if header.startswith("epoch"):
        assert f"from the epoch {max(int(time.split(',')[0]) for time in times)}" in done.stderr


@pytest.mark.parametrize(
    "header, times, words",
    [
        ("epoch_mjd,tp_mjd", "60200,2460171.8", "not a modified one"),
        ("epoch_mjd,tp", "60200,20231315", "no Julian date"),
    ],
)
def test_a_time_that_is_not_on_its_scale_is_refused(appulse, header, times, words):
    done = collide(appulse, f"q,e,{ANGLES},{header}\n1,.5,5,80,70,{times}\n", "--distance", 1)
    assert done.returncode == 1 and words in done.stderr


@pytest.mark.parametrize(
    "date, julian", [("-146-06-28.0", 1667909.5), ("837-02-28.5", 2026831), ("10660320", 2110492.5)]
)
def test_an_ancient_tp_cal_is_in_the_julian_calendar(appulse, date, julian):
    done = collide(appulse, f"q,e,i,om,w,tp_cal\n1,.5,5,80,70,{date}\n", "--distance", 1)
    assert done.returncode == 0 and f"from the epoch {julian}" in done.stderr


SIZED = "pdes,epoch,a,e,i,om,w,ma,H,{}\nrock,2460200.5,2,.5,5,80,70,10,15,6\n"


@pytest.mark.parametrize(
    "text, radius, warning",
    [
        (SIZED.format("diameter_km"), 3, False),
        (json.dumps([BODY | {"id": "rock", "a": 2, "ma": 10, "H": 15, "diameter_km": 6}]), 3, False),
        (SIZED.format("diameter_m"), H_RADIUS, True),
        (SIZED.format("pV"), H_RADIUS, True),
        (OPENORB, H_RADIUS, False),
    ],
)
def test_a_size_is_read_or_named(appulse, tmp_path, text, radius, warning):
    done = collide(appulse, text, "--merge", "--final", tmp_path / "f")
    (row,) = csv.DictReader((tmp_path / "f").read_text().splitlines())
    assert (row["id"], float(row["radius [au]"]) * 149597870.7) == ("rock", pytest.approx(radius))
    assert ("is not read" in done.stderr) == warning


def test_a_magnitude_of_99_is_none(appulse):
    for text in (
        MPC_LINE.replace("18.00", "99.99"),
        changed("astroquery.csv", "15.0", "99.99"),
        changed("query.json", '"15"', '"99"'),
        OPENORB.replace(" 15 ", " 99.99 "),
    ):
        done = collide(appulse, text)
        assert done.returncode == 1 and "see --distance" in done.stderr
        assert collide(appulse, text, "--distance", 1).returncode == 0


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
