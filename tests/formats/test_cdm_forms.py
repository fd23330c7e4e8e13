"""The frames of a message, and the forms of its covariance."""

import re

import numpy as np
import pytest
from support.assessing import EXACT, is_the_example, row_of, run
from support.messages import KVN, LOWER, RTN, as_csv, as_json, changed, flat, value_of

SPIN = 7.292115e-5
XYZ = ["X", "Y", "Z", "XDOT", "YDOT", "ZDOT"]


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
