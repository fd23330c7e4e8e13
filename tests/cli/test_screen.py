"""appulse screen, as a user runs it. States are checked with the sgp4 package."""

import csv
import json
import math
import os
import re
import shutil
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from sgp4.api import Satrec, jday

ROOT = Path(__file__).resolve().parents[2]
CATALOG = ROOT / "examples/catalog.3le"
PUBLIC = ROOT.parent / "shared/public"
LINES = CATALOG.read_text().splitlines(keepends=True)[1:]
SETS = {LINES[i + 1][2:7]: LINES[i : i + 3] for i in range(0, len(LINES), 3)}
DAY = "--start", "2026-03-01", "--span", "1d"
RISK = "--hbr", "20m", "--sigma", "100m,1km,200m"
SIGMA = np.array([100, 1000, 200])

needs_public = pytest.mark.skipif(not PUBLIC.exists(), reason="the public files are absent")


def instant(text):
    return datetime.fromisoformat(text.removesuffix("Z"))


def state(number, tca):
    when = instant(tca)
    date = jday(*when.timetuple()[:5], when.second + when.microsecond / 1e6)
    _, position, velocity = Satrec.twoline2rv(*SETS[number][1:]).sgp4(*date)
    return np.array(position), np.array(velocity)


def rtn(position, velocity):
    normal = np.cross(position, velocity)
    return np.array([axis / np.linalg.norm(axis) for axis in (position, np.cross(normal, position), normal)])


def closest(rows):
    return min(
        (row for row in rows if float(row["speed_km_s"]) > 1), key=lambda row: float(row["distance_km"])
    )


def test_each_row_describes_the_two_states(appulse):
    rows = appulse.rows("screen", CATALOG, *DAY)
    assert len(rows) == 12
    assert [row["tca"] for row in rows] == sorted(row["tca"] for row in rows)
    for row in rows:
        (r1, v1), (r2, v2) = state(row["id1"], row["tca"]), state(row["id2"], row["tca"])
        assert float(row["distance_km"]) == pytest.approx(math.dist(r1, r2), abs=1e-5)
        assert float(row["speed_km_s"]) == pytest.approx(math.dist(v1, v2), abs=1e-8)
        miss = [float(row[f"miss_{axis}_km"]) for axis in "rtn"]
        assert miss == pytest.approx(rtn(r1, v1) @ (r2 - r1), abs=1e-5)
        assert [row["name1"], row["name2"]] == [SETS[row[key]][0][2:].strip() for key in ("id1", "id2")]
    marked = [(row["id1"], row["id2"], row["warnings"]) for row in rows if row["warnings"]]
    assert marked == [("90001", "90002", "same-elements"), *2 * [("90004", "90005", "slow")]]


def test_the_default_start_is_recent_and_printed(appulse):
    done = appulse.run("screen", CATALOG)
    assert "from 2026-03-01T00:00:00.000000Z (the catalogue's recent epoch" in done.stderr
    assert (
        done.stdout == appulse.run("screen", CATALOG, *DAY[:2], "--span", "7d", "--distance", "5000m").stdout
    )


def test_a_decayed_object_is_listed_with_its_time(appulse):
    done = appulse.run("screen", CATALOG)
    time = done.stderr.split("90009 (CUBESAT) is dropped from ")[1].split(": ")[0]
    when, peer = instant(time), Satrec.twoline2rv(*SETS["90009"][1:])
    errors = [peer.sgp4(*jday(*when.timetuple()[:5], when.second + shift))[0] for shift in (-1, 2)]
    assert done.returncode == 0 and errors[0] == 0 and f"SGP4 error {errors[1]}" in done.stderr


def test_an_object_for_which_sdp4_is_singular_is_named(appulse):
    header = "NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,"
    header += "RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n"
    orbits = [(2.5, 179.99), (2.5, 179), (15, 180)]
    rows = [f"{k + 1},2026-03-01T00:00:00,{n},0.01,{i},10,20,30,0\n" for k, (n, i) in enumerate(orbits)]
    done = appulse.run("screen", "-", *DAY, stdin=header + "".join(rows))
    assert done.returncode == 0 and done.stderr.count("SDP4 is singular") == 1
    assert ":2: warning: 1 is in deep space" in done.stderr


def test_stale_epochs_are_marked(appulse):
    done = appulse.run("screen", CATALOG, "--start", "2026-04-01", "--span", "1h")
    assert "90001 (STATION) has a stale epoch, 31.0 days" in done.stderr and "stale-epoch" in done.stdout
    assert "stale" not in appulse.run("screen", CATALOG, *DAY).stderr


def test_of_several_sets_the_nearest_is_used(appulse):
    old, late = ("".join(SETS["90006"]).replace("26059.", day) for day in ("26050.", "26070."))
    done = appulse.run("screen", "-", *DAY, stdin=old + "".join(LINES) + late)
    assert done.stdout == appulse.run("screen", CATALOG, *DAY).stdout
    assert "has 3 element sets; using this one, of 2026-02-28T18:00:00" in done.stderr


def test_a_bad_set_is_refused_and_the_rest_are_screened(appulse, tmp_path):
    path = tmp_path / "bad.3le"
    path.write_text("".join(LINES).replace("97.3000", "97.3x00"))
    done = appulse.run("screen", path, *DAY)
    assert done.returncode == 1 and f"{path}:24: " in done.stderr and "inclination" in done.stderr
    assert done.stdout == appulse.run("screen", CATALOG, *DAY).stdout


@pytest.mark.parametrize("text", ["", "No GP data found\n", "[]", "<html><body>403</body></html>\n"])
def test_no_catalogue_is_an_error_and_leaves_no_file(appulse, tmp_path, text):
    done = appulse.run("screen", "-", "-o", tmp_path / "out", stdin=text)
    assert done.returncode == 1 and done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "words",
    [
        ["--span", "0"],
        ["--span", "5km"],
        ["--distance", "-1"],
        ["--start", "01/02/2026"],
        ["--hbr", "20"],
        ["--hbr", "20", "--sigma", "1,2"],
        ["--hbr", "20", "--sigma", "1,0,1"],
        ["--write-cdm", "messages"],
    ],
)
def test_wrong_usage(appulse, words):
    done = appulse.run("screen", CATALOG, *words)
    assert (done.returncode, done.stdout) == (2, "")


def test_names_stay_text(appulse):
    text = "".join(LINES).replace("UPPER STAGE", '=1+1,"é"')
    assert closest(appulse.rows("screen", "-", *DAY, stdin=text))["name2"] == '\'=1+1,"é"'
    rows = json.loads(appulse.run("screen", "-", *DAY, "--format", "json", stdin=text).stdout)
    assert (closest(rows)["id2"], closest(rows)["name2"]) == (90006, '=1+1,"é"')


@pytest.mark.parametrize(
    "fleet",
    [
        None,
        "90007 # ours\n\n90008\n",
        "name,NORAD_CAT_ID\nA,90007\nB,90008\n",
        "".join(SETS["90007"] + SETS["90008"]),
    ],
)
def test_primaries_come_first_and_bring_all_their_approaches(appulse, tmp_path, fleet):
    (tmp_path / "fleet").write_text(fleet or "")
    rows = appulse.rows("screen", CATALOG, *DAY, "--primary", tmp_path / "fleet" if fleet else "90008,90007")
    whole = [row for row in appulse.rows("screen", CATALOG, *DAY) if row["id2"] in ("90007", "90008")]
    assert len(rows) == 3
    assert [(r["id1"], r["id2"], r["tca"]) for r in rows] == [(r["id2"], r["id1"], r["tca"]) for r in whole]


def test_an_unknown_primary_is_refused(appulse):
    done = appulse.run("screen", CATALOG, *DAY, "--primary", "90007,5")
    assert done.returncode == 1 and "no object 5" in done.stderr and "FRAGMENT 1" in done.stdout
    for nothing in "5", "", "no-such-file":
        done = appulse.run("screen", CATALOG, *DAY, "--primary", nothing)
        assert (done.returncode, done.stdout) == (1, "")


def plane_integral(row, scale=1):
    """Gauss-Legendre quadrature over a disc of 20 m."""
    (r1, v1), (r2, v2) = state(row["id1"], row["tca"]), state(row["id2"], row["tca"])
    plane = np.linalg.svd([v2 - v1])[2][1:]
    roots = [plane @ axes.T * SIGMA * scale for axes in (rtn(r1, v1), rtn(r2, v2))]
    covariance = sum(root @ root.T for root in roots)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    radii, angles = 10 * (nodes + 1), np.arange(32) * math.tau / 32
    points = radii[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], 1) - plane @ (r2 - r1) * 1000
    density = np.exp(-0.5 * (points @ np.linalg.inv(covariance) * points).sum(2)).mean(1)
    return (10 * weights * radii) @ density / math.sqrt(np.linalg.det(covariance))


def test_probabilities_rest_on_the_assumption(appulse):
    rows = appulse.rows("screen", CATALOG, *DAY, *RISK)
    assert (rows[0]["warnings"], rows[0]["pc"]) == ("same-elements", "")
    for row in rows[1:]:
        assert "assumed-sigma" in row["warnings"].split(";")
        assert float(row["pc"]) == pytest.approx(plane_integral(row), rel=1e-5, abs=0)
    row = closest(rows)
    highest = max(plane_integral(row, scale) for scale in np.geomspace(0.3, 3, 200))
    assert float(row["pc_max"]) == pytest.approx(highest, rel=1e-3)
    for side in "12":
        own = [float(r["pc"]) for r in rows[1:] if row["id" + side] in (r["id1"], r["id2"])]
        assert float(row["pc_combined" + side]) == pytest.approx(
            1 - math.prod(1 - pc for pc in own), rel=1e-9
        )


def test_each_primary_gets_a_combined_probability(appulse):
    done = appulse.run("screen", CATALOG, *DAY, *RISK, "--primary", "90004,90009")
    assert (
        "90004 (SURVEYOR A): combined probability 0.003212" in done.stderr
    )  # of the risks; pc gives 0.003211
    assert "90009 (CUBESAT): combined probability 0\n" in done.stderr


def test_pc_reads_the_messages(appulse, tmp_path):
    text = "".join(LINES).replace("UPPER STAGE", "ÉTAGE [2]")
    rows = appulse.rows("screen", "-", *DAY, *RISK, "--write-cdm", tmp_path / "new/cdm", stdin=text)[1:]
    messages = {(m["id1"], m["id2"], m["tca"]): m for m in appulse.rows("pc", tmp_path / "new/cdm")}
    assert len(messages) == len(rows) == 11
    for row in rows:
        message = messages[row["id1"], row["id2"], row["tca"]]
        assert float(message["pc"]) == pytest.approx(float(row["pc"]), rel=1e-7, abs=0)
        assert float(message["miss_m"]) == pytest.approx(1000 * float(row["distance_km"]), abs=1e-4)
        faults = {"covariance-repaired", "covariance-placeholder", "miss-distance-mismatch"}
        assert not faults & set(message["warnings"].split(";"))
    assert all(path.read_bytes().isascii() for path in (tmp_path / "new/cdm").iterdir())


def test_messages_keep_the_standards_syntax(appulse, tmp_path):
    """CCSDS 508.0-B-1, section 6. With such small deviations, some Pc lie below the range of a double."""
    appulse.rows("screen", CATALOG, *DAY, "--hbr", 20, "--sigma", "10,20,10", "--write-cdm", tmp_path)
    lines = [line for path in tmp_path.iterdir() for line in path.read_text().splitlines()]
    assert any(line.startswith("COMMENT The probability is ") for line in lines)
    for line in lines:
        assert len(line) <= 254
        key, _, value = (part.strip() for part in line.partition("="))
        if value.endswith("]") or key == "COLLISION_PROBABILITY":
            real = re.fullmatch(r"-?(\d+\.\d+|\d\.\d+(?=E))(E[+-]\d+)?( \[.*\])?", value)
            assert real, line
            assert len(real[1]) - 1 <= 16, line
            assert float(real[1]) == 0 or abs(float(value.split()[0])) >= sys.float_info.min, line


def test_messages_are_in_eme2000(appulse, tmp_path):
    appulse.rows("screen", CATALOG, *DAY, *RISK, "--write-cdm", tmp_path)
    lines = (tmp_path / "000090004_conj_000090006_20260301_033926_384.cdm").read_text().splitlines()
    position = [float(line.split()[2]) for line in lines if line.split()[0] in "XYZ"][:3]
    orekit = [-4768.646494, -960.653480, 5118.045281]  # its own SGP4 and frames
    assert math.dist(position, orekit) < 2e-5


def test_a_folder_that_cannot_be_made_stops_the_run(appulse, tmp_path):
    (tmp_path / "file").touch()
    done = appulse.run("screen", CATALOG, *RISK, "--write-cdm", tmp_path / "file", "-o", tmp_path / "out")
    assert done.returncode == 1 and [path.name for path in tmp_path.iterdir()] == ["file"]


@pytest.mark.parametrize("ranks", [2, 3])
def test_ranks_give_the_output_of_one_process(appulse, tmp_path, ranks):
    if "APPULSE_MPI:BOOL=ON" not in (appulse.build / "CMakeCache.txt").read_text():
        pytest.skip("built without MPI")
    docked = "".join(SETS["90001"]).replace("90001", "90003").replace("0005000", "0005200")
    (tmp_path / "more").write_text(docked + "NO ELEMENTS\n")
    allow = "ALLOW_RUN_AS_ROOT", "ALLOW_RUN_AS_ROOT_CONFIRM", "MCA_rmaps_base_oversubscribe"  # for Open MPI
    env = os.environ | {f"OMPI_{name}": "1" for name in allow} | {"ASAN_OPTIONS": "detect_leaks=0"}
    for more, status in ([*RISK], 0), ([tmp_path / "more", "--primary", "90001,90004"], 1):
        words = ["screen", CATALOG, *more, "--distance", "50km", "--threads", "1", "--format", "csv"]
        command = [shutil.which("mpirun"), "-n", str(ranks), appulse.path, *words]
        split = subprocess.run(command, input="", capture_output=True, encoding="utf-8", timeout=120, env=env)
        alone = appulse.run(*words)
        assert (split.returncode, split.stdout) == (status, alone.stdout)
        assert alone.stderr in split.stderr and split.stderr.count("screening") == 1
    assert "docked" in split.stdout


@needs_public
@pytest.mark.parametrize(
    ("name", "tca", "distance", "speed"),
    [
        ("iridium33_cosmos2251", "2009-02-10T16:55:59.796", 0.698, 11.647),
        ("cerise_ariane", "1996-07-24T09:48:02.503", 0.895, 14.769),
    ],
)
def test_real_collisions(appulse, name, tca, distance, speed):
    row = closest(
        appulse.rows("screen", PUBLIC / f"conjunctions/{name}.3le", "--start", tca[:10], "--span", "1d")
    )
    assert abs((instant(row["tca"]) - instant(tca)).total_seconds()) < 0.001
    assert [float(row["distance_km"]), float(row["speed_km_s"])] == pytest.approx(
        [distance, speed], abs=0.001
    )


@needs_public
def test_socrates_events(appulse):
    with open(PUBLIC / "conjunctions/socrates_2020-12.csv") as file:
        events = list(csv.DictReader(file))
    stride = max(1, len(events) // int(os.environ.get("APPULSE_TEST_CASES", 20)))
    for event in events[::stride]:
        text = "".join(event[f"tle{i}_line{k}"] + "\n" for i in (1, 2) for k in (1, 2))
        window = "--start", event["tca_utc"][:10], "--span", "1d", "--distance", "5.1km", "--threads", 1
        rows = appulse.rows("screen", "-", *window, stdin=text)
        late = {abs((instant(row["tca"]) - instant(event["tca_utc"])).total_seconds()): row for row in rows}
        row = late[min(late)]
        assert min(late) < 0.005, event
        assert float(row["distance_km"]) == pytest.approx(float(event["range_km"]), abs=0.002), event
        assert float(row["speed_km_s"]) == pytest.approx(float(event["speed_kms"]), abs=0.001), event


@needs_public
def test_public_omms_are_read(appulse):
    for path in (PUBLIC / "omm").iterdir():
        done = appulse.run("screen", path, "--span", "1h")
        objects = "19 objects" if path.name == "combined_ndm.xml" else "1 object"
        assert done.returncode == 0 and f"screening {objects} " in done.stderr, done.stderr
