"""Conjunction messages as they come: every syntax, frame and place for the radius, and each refusal."""

import re

import pytest
from support.messages import KVN, XML, as_csv, as_json, changed, flat, value_of

# The example by nested quadrature in double precision, from its states before they were rounded to 1 mm.
QUADRATURE = 0.00315055


def row_of(appulse, text, *words):
    (row,) = appulse.rows("pc", "-", *words, stdin=text)
    return row


@pytest.fixture
def clean(appulse):
    row = row_of(appulse, KVN)
    assert float(row["pc"]) == pytest.approx(QUADRATURE, rel=1e-4)
    return row["pc"]


SYNTAXES = {"kvn": KVN, "xml": XML, "json": as_json(flat()), "csv": as_csv(flat())}
SAVED_AS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16-big-no-bom": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty-lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "lower-case": lambda text: text.lower().encode(),
    "fortran": lambda text: re.sub(r"(\d)E([+-]\d)", r"\1D\2", text).encode(),
    "unicode-minus": lambda text: re.sub(r"(?<![\dE])-(?=\d+\.)", "\N{MINUS SIGN}", text).encode(),
}


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize("saved", SAVED_AS)
def test_every_syntax_and_encoding(appulse, tmp_path, clean, syntax, saved):
    path = tmp_path / "message"
    path.write_bytes(SAVED_AS[saved](SYNTAXES[syntax].replace("EXAMPLESAT", "ØRSTED")))
    (row,) = appulse.rows("pc", path)
    assert (row["pc"], row["name1"].upper(), row["tca"]) == (clean, "ØRSTED", "2026-03-16T11:42:07.250000Z")


def test_a_guessed_code_page_is_reported_once(appulse, tmp_path):
    (tmp_path / "message").write_bytes(KVN.replace("EXAMPLESAT", "КОСМОС").encode("cp1251"))
    for path in (tmp_path, tmp_path / "message"):
        done = appulse.run("pc", path)
        assert (done.returncode, done.stderr.count("Windows-1252")) == (0, 1)


def test_semicolons_with_decimal_commas(appulse, clean):
    record = {key: re.sub(r"^(-?\d+)\.", r"\1,", value) for key, value in flat().items()}
    assert row_of(appulse, as_csv(record, delimiter=";"))["pc"] == clean


@pytest.mark.parametrize(
    "text",
    [
        KVN * 3,
        XML * 3,
        "<ndm>" + XML.partition("\n")[2] * 3 + "</ndm>",
        as_json(*[flat()] * 3),
        as_csv(*[flat()] * 3),
    ],
    ids=["kvn", "xml", "ndm", "json", "csv"],
)
def test_many_to_a_file(appulse, clean, text):
    assert [row["pc"] for row in appulse.rows("pc", "-", stdin=text)] == [clean] * 3


def test_an_earth_fixed_frame(appulse, clean):
    text, spin = changed(REF_FRAME="ITRF-2014"), 7.292115e-5
    for side in (1, 2):
        x, y, x_dot, y_dot = (value_of(key, side) for key in ("X", "Y", "X_DOT", "Y_DOT"))
        text = changed(text, side, X_DOT=x_dot + spin * y, Y_DOT=y_dot - spin * x)
    assert float(row_of(appulse, text)["pc"]) == pytest.approx(float(clean), rel=1e-7)


def with_radii(first, second):
    text = KVN.replace("COMMENT HBR = 10 [m]\n", "")
    return text.replace("= YES\n", f"= YES\n{first}\n").replace("= NO\n", f"= NO\n{second}\n")


OPERATOR, EXCLUSION = "COMMENT Operator Hard Body Radius = ", "COMMENT Exclusion Volume Radius = "


@pytest.mark.parametrize(
    ("text", "words", "radius", "source"),
    [
        (KVN, ["--hbr", "0.02km"], 20, "option"),
        (KVN.replace("HBR = 10 [m]", "HBR = 12"), [], 12, "comment-hbr"),
        (with_radii(f"HBR = 3 [m]\n{OPERATOR}50", "HBR = 4"), [], 7, "hbr-keyword"),
        (with_radii(f"{EXCLUSION}50\n{OPERATOR}2 [m]", f"{OPERATOR}1"), [], 3, "operator-radius"),
        (with_radii(f"{OPERATOR}0\n{EXCLUSION}5", f"{EXCLUSION}1 [m]"), [], 6, "exclusion-radius"),
        (with_radii(f"{OPERATOR}2", f"{EXCLUSION}1"), [], 3, "operator-radius+exclusion-radius"),
    ],
    ids=range(6),
)
def test_the_radius_and_its_source(appulse, text, words, radius, source):
    row = row_of(appulse, text, *words)
    assert (float(row["hbr"]), row["hbr_source"]) == (radius, source)


def test_a_field_that_pc_does_not_need_never_stops_it(appulse, clean):
    text = changed(RELATIVE_SPEED="NaN [furlongs", TCA="soon", COLLISION_PROBABILITY="", CNDOT_NDOT="null")
    assert row_of(appulse, text)["pc"] == clean


ZEROS = dict.fromkeys(("CR_R", "CT_R", "CT_T", "CN_R", "CN_T", "CN_N"), 0)
SAME_VELOCITY = {key: value_of(key, 1) for key in ("X_DOT", "Y_DOT", "Z_DOT")}
SAME_POSITION = {key: value_of(key, 1) for key in "XYZ"}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (changed(side=1, CT_R=-5000), "covariance-repaired"),
        (changed(side=1, **ZEROS), "covariance-placeholder"),
        (changed(side=2, CR_R=4e15, CT_T=4e15, CN_N=4e15), "covariance-placeholder"),
        (changed(MISS_DISTANCE=715), "miss-distance-mismatch"),
    ],
    ids=range(4),
)
def test_warnings(appulse, text, code):
    assert code in row_of(appulse, text)["warnings"].split(";")


REFUSALS = {
    "OBJECT2 Y is missing": changed(side=2, Y=None),
    "OBJECT1 CT_T is missing": changed(side=1, CT_T="NaN"),
    'OBJECT1 X: "1.2.3" is not a number': changed(side=1, X="1.2.3"),
    'OBJECT2 Z: the unit is "m"': changed(side=2, Z="5417000 [m]"),
    "OBJECT1 CR_R: given again": changed(side=1, CR_R="36\nCR_R = 37"),
    "is not a known frame": changed(REF_FRAME="LVLH"),
    "must be the same for both": changed(side=2, REF_FRAME="ITRF"),
    "no hard-body radius": with_radii("", ""),
    "is negative": KVN.replace("HBR = 10", "HBR = -10"),
    "zero relative speed": changed(side=2, **SAME_VELOCITY),
    "the same position": changed(side=2, **SAME_POSITION),
    "has no OBJECT2": KVN[: KVN.index("OBJECT2")].rpartition("\n")[0] + "\n",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_its_cause_and_spares_the_rest(appulse, tmp_path, cause):
    path = tmp_path / "three.cdm"
    path.write_text(KVN + REFUSALS[cause] + KVN)
    done = appulse.run("pc", path, "--format", "csv")
    assert (done.returncode, done.stdout.count("EXAMPLE-0001")) == (1, 2)
    line = re.search(rf"three\.cdm:(\d+): .*{re.escape(cause)}", done.stderr)
    assert line, done.stderr
    assert 0 < int(line[1]) - KVN.count("\n") <= REFUSALS[cause].count("\n")


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_cut_off_file_is_right_or_refused(appulse, tmp_path, clean, syntax):
    text = SYNTAXES[syntax]
    last = text.rindex("CN_N", 0, text.rindex("CRDOT_R")) if syntax == "kvn" else len(text) - 70
    cuts = [*range(1, len(text), 97), *range(last, last + 60)]
    for cut in cuts:
        (tmp_path / f"{cut}.cdm").write_text(text[:cut])
    done = appulse.run("pc", tmp_path, "--format", "csv", "--verbose")
    rows = done.stdout.splitlines()[1:]
    assert {row.split(",")[1] for row in rows} <= {clean}
    assert all(f"/{cut}.cdm" in done.stdout + done.stderr for cut in cuts)
