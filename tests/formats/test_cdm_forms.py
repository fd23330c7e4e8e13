"""Messages as operators hold them: in wrappers and mails, with other covariances, and as tables of states."""

import json
import math
import re
from decimal import Decimal

import numpy as np
import pytest
from support.messages import KVN, XML, as_csv, as_json, changed, flat, value_of

EXACT = Decimal("0.00315056902400433")  # the example's, at 60 digits
SPIN = 7.292115e-5
RTN = ["R", "T", "N", "RDOT", "TDOT", "NDOT"]
XYZ = ["X", "Y", "Z", "XDOT", "YDOT", "ZDOT"]
LOWER = [(i, j) for i in range(6) for j in range(i + 1)]


def run(appulse, text, *words):
    return appulse.run("pc", "-", "--format", "csv", *words, stdin=text)


def row_of(appulse, text, *words):
    (row,) = appulse.rows("pc", "-", *words, stdin=text)
    return row


def is_the_example(row):
    return Decimal(row["pc_lo"]) <= EXACT <= Decimal(row["pc_hi"])


MAIL = "From: alerts@example.org\nContent-Type: text/plain;\n charset=utf-8\n\nDear operator,\nsee below.\n\n"
SIGNATURE = "\nRegards,\n-- \nPhone = 555 0100\nhttps://example.org/?a=b\n"
SIGNED = "DKIM-Signature: v=1;\n a=rsa;\n c=relaxed;\n d=example.org;\n h=from;\n bh=abc;\n b=def\n"
WRAPPED = {
    "tracss": json.dumps({"tracssCdms": [{**flat(), "TRACSS_CDM_VERS": "2.0"}]}, indent=1),
    "paged": json.dumps({"page": {"next": None}, "result": {"count": 1, "data": [flat()]}}),
    "mail": MAIL + KVN + SIGNATURE,
    "reply": "You wrote:\n" + re.sub(r"(?m)^", "> ", KVN) + "\nThanks",
    "xml in a mail": MAIL + XML + SIGNATURE,
    "signed mail": SIGNED + MAIL + KVN,
    "xml in a signed mail": SIGNED + MAIL + XML,
}


@pytest.mark.parametrize("name", WRAPPED)
def test_a_message_is_found_in_its_wrapping(appulse, name):
    assert is_the_example(row_of(appulse, WRAPPED[name]))


@pytest.mark.parametrize("header", ["From a\n\n", SIGNED + MAIL], ids=["bare", "full"])
def test_a_mailbox_gives_each_message(appulse, header):
    assert len(appulse.rows("pc", "-", stdin=(header + KVN + SIGNATURE) * 3)) == 3


UNVERSIONED = re.sub(r"(?m)^(CCSDS|COMMENT).*\n", "", KVN)
TLE = "1 90004U 26904A   26059.87500000  .00000000  00000-0  40000-4 0  9994\n"


@pytest.mark.parametrize(
    ("text", "rows", "cause"),
    [
        (KVN + XML, 1, "another syntax"),
        (KVN + as_json(flat()), 1, "another syntax"),
        (KVN + TLE, 1, "another syntax"),
        (as_csv(flat()) + KVN, 1, "another syntax"),
        (KVN.replace("MISS_DISTANCE ", "see below\nMISS_DISTANCE "), 0, 'found "see below"'),
        (KVN + "AREA_PC 3.5\n", 0, "expected KEY = value"),
        (KVN.replace("=", "=3D"), 0, "mail's source"),
        (as_json({"CDM_ID": 1, "MIN_RNG": 191}, {"CDM_ID": 2, "MIN_RNG": 5}), 0, "cdm_public"),
        ("CDM_ID,TCA,MIN_RNG,PC\n1,2026-03-16,191,0.003\n", 0, "cdm_public"),
        ('[{"error":"the session has expired"}]', 0, "expired"),
        ("<!DOCTYPE html>\n<html><body>403</body></html>", 0, "web page"),
        (KVN + "sigma_x,sigma_y,x,y,hbr\n100,50,100,-50,10\n", 1, "another syntax"),
        (XML + UNVERSIONED, 1, "another syntax"),
        (KVN + "Next:\n" + UNVERSIONED.lower(), 1, "another syntax"),
        (KVN + "COMMENT Operator Hard Body Radius =\n20 [m]\n", 0, 'found "20 [m]"'),
        (
            json.dumps({"a": flat(), "b": {k: v for k, v in flat().items() if k != "SAT1_X"}}),
            1,
            "X is missing",
        ),
        (json.dumps({"cdms": [flat()], "more": [KVN]}), 1, "a message as text"),
    ],
    ids=range(17),
)
def test_what_is_not_prose_is_refused_once(appulse, text, rows, cause):
    done = run(appulse, text)
    assert (done.returncode, done.stdout.count("EXAMPLE-0001"), done.stderr.count("\n")) == (1, rows, 1)
    assert cause in done.stderr


def test_an_empty_wrapper_is_no_fault(appulse):
    done = run(appulse, '{"tracssCdms": []}')
    assert (done.returncode, "holds no messages" in done.stderr) == (0, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps({"hbr": 50, "cdm": flat()}), "HBR stands outside"),
        (json.dumps({"meta": {"hbr": 50}, "cdm": flat()}), "HBR stands outside"),
        (json.dumps({"conjunction_id": "A", "cdm": flat()}), "CONJUNCTION_ID stands outside"),
        (json.dumps({"cdms": [flat()], "errors": ["timed out"]}), "timed out"),
        (KVN + "HBR: 20 m\n", "seems to give a radius"),
        (KVN + "Regards,\nRadius = 20\n", "RADIUS stands outside"),
        ("Please use a radius of 20 m.\n" + XML, "seems to give a radius"),
    ],
    ids=range(7),
)
def test_what_matters_in_the_wrapping_is_named(appulse, text, words):
    done = run(appulse, text)
    assert (done.returncode, words in done.stderr) == (0, True), done.stderr


@pytest.mark.parametrize(
    "names", ["ICRF3 GCRF", "GCRF2 ICRF", "TEMEOFDATE TEME", "TOD_EARTH TOD", "CIRS CIRS", "B1950 b1950"]
)
def test_registered_frames(appulse, names):
    first, second = names.split()
    assert is_the_example(row_of(appulse, changed(changed(REF_FRAME=first), 2, REF_FRAME=second)))


@pytest.mark.parametrize("name", ["TIRS", "FIXED_EARTH", "DTRF2014", "GRC"])
def test_registered_earth_fixed_frames(appulse, name):
    assert row_of(appulse, changed(REF_FRAME=name)) == row_of(appulse, changed(REF_FRAME="ITRF"))


@pytest.mark.parametrize("names", ["TOD MOD", "J2000 J2000_ECLIPTIC", "MOON_PA MOON_PA", "ICRFX ICRFX"])
def test_frames_that_differ_or_turn_are_refused(appulse, names):
    first, second = names.split()
    done = run(appulse, changed(changed(REF_FRAME=first), 2, REF_FRAME=second))
    assert (done.returncode, "REF_FRAME" in done.stderr) == (1, True)


def state_of(side):
    return np.array([value_of(key, side) for key in ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")])


def rtn_covariance(side):
    covariance = np.zeros((6, 6))
    for i, j in LOWER:
        covariance[i, j] = covariance[j, i] = value_of(f"C{RTN[i]}_{RTN[j]}", side)
    return covariance


def xyz_covariance(side):
    r, v = np.split(state_of(side), 2)
    axes = np.array([r, np.cross(np.cross(r, v), r), np.cross(r, v)])
    turn = np.kron(np.eye(2), axes / np.linalg.norm(axes, axis=1, keepdims=True))
    return turn.T @ rtn_covariance(side) @ turn


def as_xyz(covariance):
    return "".join(f"C{XYZ[i]}_{XYZ[j]} = {float(covariance[i, j])!r}\n" for i, j in LOWER)


def as_eigen(covariance):
    values, vectors = np.linalg.eigh(covariance[:3, :3])
    numbers = [*np.sqrt(values[::-1]), *vectors[:, ::-1].T.flat]
    return "CSIG3EIGVEC3 = " + " ".join(repr(float(x)) for x in numbers) + " [m]\n"


def with_covariances(lines, frame="EME2000", text=KVN):
    """Each object's covariance becomes `lines(side)`."""
    head, *sections = re.split(r"(?m)^(?=OBJECT +=)", re.sub(r"(?m)^C[RTN](DOT)?_.*\n", "", text))
    said = f"ALT_COV_REF_FRAME = {frame}\n" if frame else ""
    return head + "".join(part + said + lines(side) for side, part in enumerate(sections, 1))


IN_XYZ = with_covariances(lambda side: as_xyz(xyz_covariance(side)))
AS_EIGEN = with_covariances(lambda side: as_eigen(xyz_covariance(side)))


@pytest.mark.parametrize(
    "text",
    [
        IN_XYZ,
        AS_EIGEN,
        as_json(flat(IN_XYZ)),
        as_csv(flat(AS_EIGEN)),
        with_covariances(lambda side: as_eigen(rtn_covariance(side)), "RTN"),
    ],
    ids=range(5),
)
def test_other_forms_of_the_covariance(appulse, text):
    row = row_of(appulse, text, "--no-check")
    assert (float(row["pc"]), row["risk_basis"]) == (pytest.approx(float(EXACT), rel=1e-11), "proved")


def test_the_velocity_rows_of_an_earth_fixed_covariance_take_the_spin(appulse):
    """The encounter is slowed to 1 m/s, so that those rows matter."""
    closing = np.array([0, 0.0006, 0.0008])
    velocities = {1: state_of(1)[3:], 2: state_of(1)[3:] + closing}
    inertial = fixed = KVN
    to_fixed = np.eye(6)
    to_fixed[3, 1], to_fixed[4, 0] = SPIN, -SPIN
    for side, v in velocities.items():
        x, y, _ = state_of(side)[:3]
        inertial = changed(inertial, side, X_DOT=v[0], Y_DOT=v[1], Z_DOT=v[2])
        fixed = changed(
            fixed, side, X_DOT=v[0] + SPIN * y, Y_DOT=v[1] - SPIN * x, Z_DOT=v[2], REF_FRAME="ITRF"
        )
    covariance = xyz_covariance(1)
    rtn = "".join(f"C{RTN[i]}_{RTN[j]} = {rtn_covariance(1)[i, j]}\n" for i, j in LOWER)
    texts = [
        with_covariances(lambda side: as_xyz(covariance) if side == 2 else rtn, text=inertial),
        with_covariances(lambda side: as_xyz(covariance), text=inertial),
        with_covariances(lambda side: as_xyz(to_fixed @ covariance @ to_fixed.T), "ITRF", fixed),
        with_covariances(lambda side: as_xyz(covariance), "ITRF", fixed),
    ]
    *same, unspun = (float(row_of(appulse, text, "--model", "long")["pc"]) for text in texts)
    assert same == pytest.approx([same[0]] * 3, rel=1e-4, abs=0)
    assert unspun != pytest.approx(same[0], rel=0.01, abs=0)


def test_the_rtn_covariance_outranks_the_others(appulse):
    assert is_the_example(row_of(appulse, KVN + "CSIG3EIGVEC3 = 1 2 3 4 5 6 7 8 9 10 11 12\nCX_X = 1\n"))


def test_a_covariance_with_no_frame_is_taken_in_the_states_with_a_warning(appulse):
    done = run(appulse, with_covariances(lambda side: as_xyz(xyz_covariance(side)), None))
    assert (done.returncode, done.stderr.count("ALT_COV_REF_FRAME is missing")) == (0, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (changed(IN_XYZ, 2, CZ_Y=None), "OBJECT2 CZ_Y is missing"),
        (changed(IN_XYZ, 1, CY_Y=0), "OBJECT1 CY_Y is zero"),
        (changed(IN_XYZ, 1, CX_X="1 [km**2]"), 'the unit is "km**2"'),
        (changed(IN_XYZ, ALT_COV_REF_FRAME="ITRF"), "cannot be turned to the state's EME2000"),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1 2 3 4 5 6 7 8 9 10 11 12"), "unit vectors at right angles"),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1 2 0 1 0 0 0 1 0 0 0 1"), "deviations above 0"),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1 2 3 1 0 0 0 1 0 0 0"), "is not a number"),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1 2 3 1 0 0 0 1 0 0 0 1 7"), "is not a number"),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1 2 3 1 0 0 0 1 0 0 0 1 [km]"), 'the unit is "km"'),
        (changed(AS_EIGEN, 1, CSIG3EIGVEC3="1e200 2 3 1 0 0 0 1 0 0 0 1"), "beyond the range"),
        (AS_EIGEN[: -len("1 [m]\n")], "may be cut off"),
    ],
    ids=range(11),
)
def test_a_doubtful_covariance_is_refused(appulse, text, cause):
    done = run(appulse, text)
    assert (done.returncode, cause in done.stderr) == (1, True), done.stderr


@pytest.mark.parametrize(
    "lines",
    [
        as_xyz(np.diag([4.07e13, 100, 100, 1, 1, 1])),
        as_xyz(np.diag([1e4, 1e4, -50, 1, 1, 1])),
        "CSIG3EIGVEC3 = 6378137 10 10 0.6 0.8 0 -0.8 0.6 0 0 0 1 [m]\n",
    ],
    ids=["earth-sized", "negative", "earth-sized deviation"],
)
def test_turning_does_not_hide_an_unusable_covariance(appulse, lines):
    row = row_of(appulse, with_covariances(lambda side: lines), "--threshold", 1e-2)
    assert (row["risk_basis"], row["verdict"]) == ("worst-case", "undecided")


def test_a_variance_that_turns_to_zero_is_not_discounted(appulse):
    text = changed(IN_XYZ, 1, X=5000, Y=5000, Z=0, X_DOT=-5, Y_DOT=5, Z_DOT=0)
    done = run(appulse, changed(text, 1, CX_X=100, CY_Y=100, CY_X=-100, CZ_X=1, CZ_Y=1, CZ_Z=100))
    assert (done.returncode, "no variance along R, T or N" in done.stderr) == (1, True)


def states_row(name_state, name_term, length=1):
    """The example's states in km and its position covariances in km**2, each over `length` km."""
    row = {}
    for side in (1, 2):
        for i, key in enumerate(("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")):
            row[name_state(side, "v" * (i // 3) + "xyz"[i % 3])] = Decimal(str(value_of(key, side))) / length
        for i, j in LOWER[:6]:
            term = Decimal(str(value_of(f"C{RTN[i]}_{RTN[j]}", side)))
            row[name_term(side, j, i)] = term / (1000 * length) ** 2
    return row


TRACSS = {
    **dict(conj_id=7, obj1=99001, obj2=99002, epoch="2026-03-16 11:42:07.25", min_range=0.191, prob=0.00315),
    **states_row(lambda side, axis: f"{axis}{side}", lambda side, i, j: f"c{side}_{i + 1}{j + 1}"),
}
ARMELLIN = {
    "R [km]": "0.01",
    **states_row(
        lambda side, axis: f"{' ps'[side]}_j2k_{axis} [km{'/s' * (len(axis) - 1)}]",
        lambda side, i, j: f"{' ps'[side]}_c_{'rtn'[i]}{'rtn'[j]}  [km^2]",
    ),
}
IN_METRES = {
    "hbr_m": 10,
    **states_row(
        lambda side, axis: f"{axis}{side} (m{'/s' * (len(axis) - 1)})",
        lambda side, i, j: f"c{side}_{'rtn'[j]}{'rtn'[i]} (m**2)",
        Decimal("0.001"),
    ),
}


@pytest.mark.parametrize("row", [ARMELLIN, IN_METRES], ids=["armellin", "metres"])
def test_a_table_of_states(appulse, row):
    assert run(appulse, as_csv(row)).stderr == ""
    found = row_of(appulse, as_csv(row))
    assert (is_the_example(found), found["hbr_source"]) == (True, "column")


def test_a_table_of_states_with_no_units(appulse):
    done = run(appulse, as_csv(TRACSS, TRACSS), "--hbr", 10)
    assert done.stderr.count("read in km, km/s and km**2") == 1
    row = row_of(appulse, as_csv(TRACSS), "--hbr", 10)
    assert is_the_example(row)
    assert [row[key] for key in ("id", "id2", "tca")] == ["7", "99002", "2026-03-16T11:42:07.250000Z"]


@pytest.mark.parametrize("row", [ARMELLIN, {**TRACSS, "hbr [m]": 10}], ids=["bare", "with objects"])
def test_each_row_of_states_is_an_event(appulse, row):
    total = row_of(appulse, as_csv(row, row), "--combine")
    assert (total["events"], float(total["pc"])) == ("2", pytest.approx(1 - (1 - float(EXACT)) ** 2))


def test_a_bad_row_of_states_spares_the_rest(appulse):
    done = run(appulse, as_csv(TRACSS, {**TRACSS, "c2_22": "x"}, TRACSS), "--hbr", 10)
    assert (done.returncode, done.stdout.count("\n")) == (1, 3)
    assert 'standard input:3: OBJECT2 CT_T: "x" is not a number' in done.stderr


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({**TRACSS, "hbr": 10}, "the column hbr needs a unit"),
        ({**TRACSS, "hbr_m [km]": 0.01}, 'the unit is "km"'),
        ({**TRACSS, "r [km]": 0.001, "t [km]": 0.1, "n [km]": 0.1}, "no hard-body radius"),
        ({key.replace(" (m**2)", ""): cell for key, cell in IN_METRES.items()}, "others state no unit"),
    ],
    ids=range(4),
)
def test_states_whose_units_or_radius_are_in_doubt(appulse, row, cause):
    done = run(appulse, as_csv(row))
    assert (done.returncode, cause in done.stderr) == (1, True), done.stderr


def test_a_column_of_states_that_seems_to_matter_is_named(appulse):
    assert '"COV_FRAME" is not read' in run(appulse, as_csv({**ARMELLIN, "cov_frame": "XYZ"})).stderr


def test_a_row_of_states_needs_the_frame_that_the_others_have(appulse):
    done = run(appulse, as_csv({**ARMELLIN, "frame": "EME2000"}, {**ARMELLIN, "frame": ""}))
    assert (done.returncode, done.stdout.count("\n")) == (1, 2)
    assert "standard input:3: OBJECT1 REF_FRAME is missing" in done.stderr
    assert '"COORD_SYS" is not read' in run(appulse, as_csv({**ARMELLIN, "coord_sys": "ECEF"})).stderr


def test_the_covariance_frame_of_other_standards_is_read(appulse):
    text = re.sub(r"(?m)^C([RTN]\w+)", lambda key: "C" + key[1].translate(str.maketrans("RTN", "XYZ")), KVN)
    text = changed(text.replace("DOY", "DOT"), REF_FRAME="EME2000\nCOV_REF_FRAME = RTN")
    assert (is_the_example(row_of(appulse, text)), run(appulse, text).stderr) == (True, "")


@pytest.mark.parametrize("line", ["COV_REF_FRAME = TNW", "COV_SCALE_FACTOR = 9"])
def test_a_key_that_would_change_the_covariance_is_named(appulse, line):
    assert line.split()[0] in run(appulse, KVN + line + "\n").stderr


def test_three_zero_variances_discount_the_rest_on_any_axes(appulse):
    zeros = changed(IN_XYZ, 1, CX_X=0, CY_Y=0, CZ_Z=0)
    assert row_of(appulse, zeros) == row_of(appulse, changed(zeros, 1, CY_X=0, CZ_X=0, CZ_Y=0))


def test_a_row_of_totals_among_states_is_named(appulse):
    done = run(appulse, as_csv(TRACSS, {**TRACSS, "conj_id": "Total"}), "--hbr", 10)
    assert 'standard input:3: warning: the row "Total" is read like any other' in done.stderr


def plane_pc(appulse, header, cells, *words):
    return float(row_of(appulse, f"{header}\n{cells}\n", *words)["pc"])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("sigma_x,sigma_y,rho,x,y,hbr", "100,50,0.9,100,-50,10"),
        ("sigma_x,sigma_y,cov_xy,x,y,hbr", "100,50,4500,100,-50,10"),
        ("sigma_x [km],sigma_y [m],cov_xy [km^2],x [m],y [m],hbr [m]", "0.1,50,-0.0045,100,50,10"),
    ],
)
def test_a_plane_with_a_correlation(appulse, header, cells):
    assert plane_pc(appulse, header, cells) == pytest.approx(1.757994e-6, rel=1e-6)  # by SciPy


def test_a_ball_with_correlations(appulse):
    covariance, miss = np.array([[100, 30, -20], [30, 64, 8], [-20, 8, 25]]), np.array([9, -4, 3])
    values, vectors = np.linalg.eigh(covariance)
    turned = ",".join(repr(float(x)) for x in (*np.sqrt(values), *(miss @ vectors)))
    header = "sigma_x,sigma_y,sigma_z,x,y,z,hbr"
    given = plane_pc(appulse, header + ",rho_xy,cov_xz,rho_yz", "10,8,5,9,-4,3,4,0.375,-20,0.2")
    assert given == pytest.approx(plane_pc(appulse, header, turned + ",4"), rel=1e-12)


def test_the_bounds_of_a_correlated_plane_hold(appulse):
    """The axes are those of the 3-4-5 triangle, so the principal deviations are exactly 25 and 0.0025."""
    c, s, wide, thin = Decimal("0.8"), Decimal("0.6"), Decimal(25), Decimal("0.0025")
    variances = (c * wide) ** 2 + (s * thin) ** 2, (s * wide) ** 2 + (c * thin) ** 2
    cells = [
        *(v.sqrt() for v in variances),
        c * s * (wide**2 - thin**2),
        5 * c - 2 * s,
        5 * s + 2 * c,
        "1.99",
    ]
    turned = row_of(appulse, "sigma_x,sigma_y,cov_xy,x,y,hbr\n" + ",".join(map(str, cells)) + "\n")
    upright = row_of(appulse, "sigma_x,sigma_y,x,y,hbr\n25,0.0025,5,2,1.99\n")
    bounds = [Decimal(x) for x in (turned["pc_lo"], upright["pc_lo"], upright["pc_hi"], turned["pc_hi"])]
    assert bounds == sorted(bounds)
    assert math.isclose(bounds[0], bounds[3], rel_tol=1e-5)


@pytest.mark.parametrize(
    ("column", "cell", "words", "status", "cause"),
    [
        ("rho", "1", [], 1, "between -1 and 1"),
        ("rho", "", [], 1, "is empty"),
        ("cov_xy", "5001", [], 1, "not positive definite"),
        ("cov_xy [km^2]", "1", [], 1, "must be the square"),
        ("rho", "0.5", ["--gradient"], 1, "principal axes"),
        ("rho,cov_xy", "0.5,4500", [], 0, "makes it 0.9"),
        ("sigma_xy", "4500", [], 0, "sigma_xy"),
        ("theta", "30", [], 0, "theta"),
    ],
)
def test_a_doubtful_correlation(appulse, column, cell, words, status, cause):
    done = run(appulse, f"sigma_x,sigma_y,x,y,hbr,{column}\n100,50,100,-50,10,{cell}\n", *words)
    assert (done.returncode, cause in done.stderr) == (status, True), done.stderr


def update(identity, seconds, created):
    text = changed(TCA=f"2026-03-16T11:42:{seconds:02}", CREATION_DATE=f"2026-03-{created}T00:00:00")
    return text.replace("TCA ", f"CONJUNCTION_ID = {identity}\nTCA ") if identity else text


@pytest.mark.parametrize(
    ("messages", "events"),
    [
        ([("X", 1, 10), ("Y", 2, 11), ("X", 3, 12)], 2),
        ([("X", 1, 10), ("", 2, 11), ("X", 3, 12)], 1),
        ([("", 1, 10), ("X", 2, 11), ("", 3, 12), ("Y", 9, 12), ("", 8, 13)], 2),
        ([("", 1, 10), ("", 2, 11)], 1),
    ],
)
def test_conjunction_ids_part_events(appulse, messages, events):
    assert row_of(appulse, "".join(update(*m) for m in messages), "--combine")["events"] == str(events)


def test_a_placeholder_id_joins_no_events(appulse):
    text = update("UNKNOWN", 1, 10) + update("UNKNOWN", 1, 11).replace("T11:42", "T13:42")
    assert row_of(appulse, text, "--combine")["events"] == "2"


def test_density_terms_with_decimal_commas(appulse):
    record = flat()
    for side in (1, 2):
        record[f"SAT{side}_COMMENT_DCP_DENSITY_FORECAST_UNCERTAINTY"] = "0.25"
        record[f"SAT{side}_COMMENT_DCP_SENSITIVITY_VECTOR_POSITION"] = "0.5 150.5 0.5"
    commas = {
        key: re.sub(r"(?<=\d)\.", ",", v) if v[-1].isdigit() and "TCA" not in key and "DATE" not in key else v
        for key, v in record.items()
    }
    rows = [
        row_of(appulse, text, "--density-correlation")
        for text in (as_csv(record), as_csv(commas, delimiter=";"))
    ]
    assert rows[0]["pc"] == rows[1]["pc"]
    assert not is_the_example(rows[0])
