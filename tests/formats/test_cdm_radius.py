"""Where a message's radius comes from: its comments, its areas, and a table of known sizes."""

import math
from decimal import Decimal

import pytest
from support.messages import KVN, XML, as_json, flat

BARE = KVN.replace("COMMENT HBR = 10 [m]\n", "")
OPERATOR, EXCLUSION = "COMMENT Operator Hard Body Radius = ", "COMMENT Exclusion Volume Radius = "
EFFECTIVE = "COMMENT EFFECTIVE_HBR = 10 [m]"


def message(header="", first="", second="", above=("", ""), last=""):
    """Adds lines to the header, within each object's section, above each OBJECT line, and at the end."""
    text = BARE.replace("TCA ", f"{header}\nTCA ")
    text = text.replace("= YES\n", f"= YES\n{first}\n").replace("= NO\n", f"= NO\n{second}\n")
    head, one, two = text.split("OBJECT  ")
    return f"{head}{above[0]}\nOBJECT{one}{above[1]}\nOBJECT{two}{last}\n"


def radius_of(appulse, text, *words):
    (row,) = appulse.rows("pc", "-", *words, stdin=text)
    return pytest.approx(float(row["hbr"])), row["hbr_source"]


@pytest.mark.parametrize(
    ("text", "radius", "source"),
    [
        (message(EFFECTIVE, EXCLUSION + "1", EXCLUSION + "1"), 10, "effective-hbr"),
        (message(EFFECTIVE, OPERATOR + "7", EXCLUSION + "1"), 10, "effective-hbr"),
        (message(EFFECTIVE, OPERATOR + "7", OPERATOR + "3"), 10, "operator-radius"),
        (message("COMMENT Effective Hard-Body Radius = 0.01 km"), 10, "effective-hbr"),
        (as_json({**flat(), "COMMENT_EFFECTIVE_HBR": "12"}), 12, "effective-hbr"),
        (as_json({**flat(), "COMMENT_EFFECTIVE_HBR": "Effective radius = 12 [m]"}), 12, "effective-hbr"),
        (as_json({**flat(), "COMMENT_EFFECTIVE_HBR": None}), 10, "exclusion-radius"),
        (
            message("", EXCLUSION + "1", EXCLUSION + "1", (OPERATOR + "15", OPERATOR + "2")),
            17,
            "operator-radius",
        ),
        (message(above=("", OPERATOR + "15"), last=OPERATOR + "2"), 17, "operator-radius"),
        (message(first=OPERATOR + "15", above=("", OPERATOR + "2")), 17, "operator-radius"),
        (message(above=("COMMENT HBR = 9", "")), 9, "comment-hbr"),
        (message(first="SCREEN_VOLUME_RADIUS = 5000", header="COMMENT HBR = 9"), 9, "comment-hbr"),
        (message("COMMENT HBR = 7", "HBR = 4", "HBR = 3"), 7, "comment-hbr"),
        (message(last="COMMENT HBR = 9"), 9, "comment-hbr"),
    ],
    ids=range(14),
)
def test_comments_give_the_radius_in_silence(appulse, text, radius, source):
    assert radius_of(appulse, text) == (radius, source)
    assert appulse.run("pc", "-", stdin=text).stderr == ""


def test_in_xml_a_comment_above_the_object_is_its_own(appulse):
    text = XML.replace("HBR = 10 [m]", "none")
    for side, radius in (1, 15), (2, 2):
        tag = f"<OBJECT>OBJECT{side}"
        text = text.replace(tag, f"<COMMENT>Operator Hard Body Radius = {radius}</COMMENT>{tag}")
    assert radius_of(appulse, text) == (17, "operator-radius")


OWN = dict(first=EXCLUSION + "1", second=EXCLUSION + "1")


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        (message(EFFECTIVE, OPERATOR + "1", OPERATOR + "1"), 0, "EFFECTIVE_HBR is 10 m, but 2 m"),
        (message("COMMENT Combined radius = 20 m", **OWN), 0, "seems to give a radius"),
        (message("USER_DEFINED_HBR = 20", **OWN), 0, "USER_DEFINED_HBR seems to give a radius"),
        (message(OPERATOR + "20", **OWN), 0, "outside both objects' sections"),
        (message(above=("", OPERATOR + "20"), **OWN), 0, "read as OBJECT2's"),
        (message(first=OPERATOR + "1", second=OPERATOR + "1", above=(OPERATOR + "2", "")), 1, "given again"),
        (message(above=("COMMENT HBR = 5", "COMMENT HBR = 5")), 1, "one for each object"),
        (message("COMMENT EFFECTIVE_HBR = large", **OWN), 1, "is not a number"),
        (message("COMMENT Note: HBR = 20 m", **OWN), 0, "seems to give a radius"),
        (message("COMMENT Hard body radius 20 m", **OWN), 0, "seems to give a radius"),
        (message("COMMENT Screening HBR = 20 m", **OWN), 0, "seems to give a radius"),
        (message("COMMENT Hardbody = 20 m", **OWN), 0, "seems to give a radius"),
        (message("COMMENT Combined diameter = 20 m", **OWN), 0, "seems to give a radius"),
        (message(first=EFFECTIVE, second=EFFECTIVE), 1, "given again"),
        (message(above=(EFFECTIVE, EFFECTIVE)), 1, "one for each object"),
        (message(first="COMMENT HBR = 5", second="HBR = 5"), 0, "HBR gives 5 m, but 5 m from comment-hbr"),
        (message("COMMENT HBR = 5", "HBR = 4", "HBR = 3"), 0, "HBR gives 7 m, but 5 m"),
        (message(last="COMMENT HBR = 20") + message(**OWN), 0, "stands between two messages"),
        (message("COMMENT HBR = 10 m" + " " * 35 + "+ 5 m"), 1, "is not a number"),
    ],
    ids=range(19),
)
def test_a_radius_in_doubt_is_named(appulse, text, status, words):
    done = appulse.run("pc", "-", stdin=text)
    assert (done.returncode, words in done.stderr) == (status, True), done.stderr
    assert appulse.run("pc", "-", "--hbr", 10, stdin=text).stderr == ""


AREAS = message(first=f"AREA_PC = {9 * math.pi} [m**2]", second=f"AREA_PC = {math.pi}")


def test_the_refusal_names_the_ways_out(appulse):
    done = appulse.run("pc", "-", stdin=AREAS)
    assert done.returncode == 1
    assert all(words in done.stderr for words in ("AREA_PC", "--hbr area", "--hbr R", "--radii FILE"))


@pytest.mark.parametrize(
    ("text", "radius", "source"),
    [
        (AREAS, 4, "area"),
        (AREAS.replace("TCA ", "COMMENT HBR = 20\nTCA "), 4, "area"),
        (message("", f"AREA_PC = {math.pi}", f"AREA_PC = 0\n{EXCLUSION}5"), 6, "area+exclusion-radius"),
        (message("COMMENT HBR = 20", f"AREA_PC = {math.pi}"), 20, "comment-hbr"),
    ],
    ids=range(4),
)
def test_radii_from_areas(appulse, text, radius, source):
    assert radius_of(appulse, text, "--hbr", "area") == (radius, source)


def test_the_bounds_hold_for_the_area_as_written(appulse):
    area = "AREA_PC = 78.539816339744830961566084582"  # 25 pi, so the example's radius again
    (row,) = appulse.rows("pc", "-", "--hbr", "area", stdin=message("", area, area))
    assert Decimal(row["pc_lo"]) <= Decimal("0.00315056902400433") <= Decimal(row["pc_hi"])


@pytest.mark.parametrize(
    ("table", "text", "words", "radius", "source"),
    [
        ("id,radius\n0099001,2.5\n99002,1\n", KVN, [], 3.5, "radii-file"),
        ("name;NORAD_CAT_ID;radius [cm]\nA;99001;250\n", AREAS, ["--hbr", "area"], 3.5, "radii-file+area"),
        ("id,radius\n99001,2.5\n*,9\n", message(**OWN), [], 3.5, "radii-file+exclusion-radius"),
        ("id,radius\n99001,2.5\n*,9\n", BARE, [], 11.5, "radii-file+radii-default"),
        ("id,radius\n5,2.5\n*,9\n", KVN, [], 10, "comment-hbr"),
        ("id,radius\n99001.0,2.5\n99002.0,1\n", KVN, [], 3.5, "radii-file"),
        ("id,radius_km\n99001,0.0025\n99002,0.001\n", KVN, [], 3.5, "radii-file"),
    ],
    ids=range(7),
)
def test_a_table_of_radii(appulse, tmp_path, table, text, words, radius, source):
    (tmp_path / "radii").write_text(table)
    assert radius_of(appulse, text, "--radii", tmp_path / "radii", *words) == (radius, source)


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("id,radius\n99001,50\n", KVN, "OBJECT2 has no radius of its own"),
        ("id,radius\n2020-001A,50\n", KVN, "neither object is in the table"),
        ("id,radius\n*,1\n", message("COMMENT Combined radius = 20"), "seems to give a radius"),
        ("id,radius,unit\n*,0.05,km\n", BARE, 'column "unit" is not read'),
    ],
    ids=range(4),
)
def test_a_radius_that_is_not_used_is_named(appulse, tmp_path, table, text, words):
    (tmp_path / "radii").write_text(table)
    done = appulse.run("pc", "-", "--radii", tmp_path / "radii", stdin=text)
    assert (done.returncode, words in done.stderr) == (0, True), done.stderr


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("id,radius\n99001,big\n99002,1\n", 'radii:2: radius: "big"'),
        ("id,radius\n99001,0\n", "must be above 0"),
        ("id,radius\n99001,1\n099001,2\n", "radii:3: 99001 has another radius on line 2"),
        ("id,size\n99001,1\n", "no column radius"),
        ("id,radius\n", "has no radii"),
        ("id,radius_m [km]\n99001,1\n", "has it in [m]"),
    ],
)
def test_a_bad_table_of_radii_stops_the_run(appulse, tmp_path, table, cause):
    (tmp_path / "radii").write_text(table)
    done = appulse.run("pc", "-", "--radii", tmp_path / "radii", stdin=KVN)
    assert (done.returncode, done.stdout, cause in done.stderr) == (1, "", True), done.stderr


def test_a_second_designator_leaves_the_listed_radius_in_doubt(appulse, tmp_path):
    (tmp_path / "radii").write_text("id,radius\n5,10\n*,0.1\n")
    text = message(first="OBJECT_DESIGNATOR = 5", header="COMMENT HBR = 10")
    done = appulse.run("pc", "-", "--radii", tmp_path / "radii", stdin=text)
    assert (done.returncode, "its row in --radii is in doubt" in done.stderr) == (1, True)
    assert appulse.run("pc", "-", stdin=text).returncode == 0


def test_a_radius_below_a_refused_message_is_named(appulse):
    text = message(last="COMMENT HBR = 20").replace("REF_FRAME", "FRAME") + message(**OWN)
    done = appulse.run("pc", "-", stdin=text)
    assert (done.returncode, "stands between two messages" in done.stderr) == (1, True)


def test_wrong_usage_of_radii(appulse, tmp_path):
    path = tmp_path / "radii"
    path.write_text("id,radius\n99001,1\n")
    for words in ["--hbr", 5], ["-o", path]:
        assert appulse.run("pc", "-", "--radii", path, *words, stdin=KVN).returncode == 2
    assert appulse.run("pc", "-", "--radii", "-", stdin=KVN).returncode == 2
    assert appulse.run("pc", "--sigma", "1,1", "--miss", "1,1", "--hbr", "area").returncode == 2
    assert path.read_text() == "id,radius\n99001,1\n"
