"""pc_states, held against assess on messages, and against an integral that NumPy does alone."""

import re
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import appulse as ap

pytestmark = pytest.mark.filterwarnings("error")

MESSAGE = (Path(__file__).resolve().parents[2] / "examples/conjunction.cdm").read_text()
TERMS = {"CR_R": (0, 0), "CT_R": (1, 0), "CT_T": (1, 1), "CN_R": (2, 0), "CN_T": (2, 1), "CN_N": (2, 2)}


def draw(count):
    """Encounters in low orbit, with correlated covariances and misses of a few deviations."""
    random = np.random.default_rng(11)

    def directions():
        vectors = random.normal(size=(count, 3))
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)

    def covariances():
        roots = random.normal(size=(count, 3, 3)) * np.array([[20], [300], [40]])
        return roots @ roots.transpose(0, 2, 1) + 100 * np.eye(3)

    r1 = 7e6 * directions()
    r2 = r1 + random.normal(size=(count, 3)) * 100
    v1, v2 = (np.cross(r1, directions()) for _ in range(2))
    v1, v2 = (7500 * v / np.linalg.norm(v, axis=1, keepdims=True) for v in (v1, v2))
    hbr = random.uniform(2, 20, count)
    return dict(r1=r1, v1=v1, cov1=covariances(), r2=r2, v2=v2, cov2=covariances(), hbr=hbr)


def pick(cases, index):
    return {name: values[index] for name, values in cases.items()}


def integral(r1, v1, cov1, r2, v2, cov2, hbr):
    """The density summed over the disc in polar coordinates, with no use of principal axes."""

    def inertial(r, v, covariance):
        radial, normal = r / np.linalg.norm(r), np.cross(r, v) / np.linalg.norm(np.cross(r, v))
        axes = np.array([radial, np.cross(normal, radial), normal])
        return axes.T @ covariance @ axes

    plane = np.linalg.svd((v2 - v1)[None])[2][1:]
    covariance = plane @ (inertial(r1, v1, cov1) + inertial(r2, v2, cov2)) @ plane.T
    nodes, weights = np.polynomial.legendre.leggauss(30)
    radii, angles = hbr * (nodes + 1) / 2, np.arange(64) * np.pi / 32
    points = radii[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], axis=-1) - plane @ (r2 - r1)
    density = np.exp(-0.5 * np.einsum("abi,ij,abj->ab", points, np.linalg.inv(covariance), points))
    return hbr / 2 * (weights * radii) @ density.mean(axis=1) / np.sqrt(np.linalg.det(covariance))


def as_message(case):
    head, *parts = re.split(r"(?m)^(?=OBJECT +=)", MESSAGE)
    text = re.sub(r"MISS_DISTANCE.*\n", "", head).replace("HBR = 10", f"HBR = {case['hbr']}")
    for side, part in enumerate(parts, 1):
        state = np.concatenate([case[f"r{side}"], case[f"v{side}"]]) / 1000
        values = dict(zip(["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"], state, strict=True))
        values |= {key: case[f"cov{side}"][place] for key, place in TERMS.items()}
        for key, value in values.items():
            part = re.sub(rf"(?m)^({key} *= )\S+", rf"\g<1>{float(value)!r}", part)
        text += part
    return text


def test_it_agrees_with_a_plain_integral():
    cases = draw(60)
    expected = [integral(**pick(cases, i)) for i in range(60)]
    result = ap.pc_states(**cases)
    np.testing.assert_allclose(result.value, expected, rtol=1e-9)
    assert np.all((result.lo <= result.value) & (result.value <= result.hi))
    assert np.all(result.hi - result.lo < 1e-10 * result.value)


@pytest.mark.parametrize("options", [{}, {"region": "square"}, {"method": "contour"}])
def test_it_agrees_with_assess(options):
    cases = draw(20)
    rows = ap.assess([as_message(pick(cases, i)) for i in range(20)], check=False, **options)
    # A message holds kilometres, which rounds each position by a nanometre.
    np.testing.assert_allclose(ap.pc_states(**cases, **options).value, rows["pc"], rtol=1e-8)
    np.testing.assert_allclose(ap.pc_states(**cases, **options, log=True).value, rows["log_pc"], atol=1e-8)


def test_one_case_gives_floats_and_the_leading_axes_broadcast():
    cases = draw(4)
    single = ap.pc_states(*(values[2].tolist() for values in cases.values()))
    assert isinstance(single, ap.Enclosure) and {type(field) for field in single} == {float}
    scales = np.array([4, 1])[:, None, None, None, None]
    grid = cases | {"cov2": np.asfortranarray(cases["cov2"] * scales), "hbr": cases["hbr"][::-1, None]}
    result = ap.pc_states(**grid)
    assert result.value.shape == (2, 4, 4)
    assert tuple(field[1, 1, 2] for field in result) == single
    assert ap.pc_states(**pick(cases, slice(0))).value.shape == (0,)


def test_underflow_is_warned_of_and_the_logarithm_serves():
    case = pick(draw(1), 0)
    case["r2"] = case["r1"] * 1.01
    with pytest.warns(ap.UnderflowWarning):
        assert ap.pc_states(**case).lo == 0
    assert -1e9 < ap.pc_states(**case, log=True).value < -1e4


def test_each_refusal_has_its_index_and_cause_and_the_rest_are_done():
    cases = draw(9)
    good = ap.pc_states(**cases).value
    cases["v2"][1] = cases["v1"][1]
    cases["hbr"][2] = -1
    cases["r1"][3, 0] = np.nan
    cases["v1"][4] = 0
    cases["cov1"][5] = np.tril(cases["cov1"][5])
    cases["cov2"][6] = np.triu(cases["cov2"][6])
    cases["cov2"][7, 0, 2] = np.nan
    causes = ["zero relative speed", "radius is negative", "state vector is out", "no RTN frame"]
    causes += ["cov1 is not symmetric", "cov2 is not symmetric", "covariance is out of range"]
    with pytest.raises(ap.InputError) as caught:
        ap.pc_states(**cases)
    assert [problem.index for problem in caught.value.problems] == [(i,) for i in range(1, 8)]
    assert all(cause in problem.cause for cause, problem in zip(causes, caught.value.problems, strict=True))
    with pytest.warns(ap.AppulseWarning):
        lenient = ap.pc_states(**cases, errors="warn")
    for result in lenient, caught.value.partial:
        np.testing.assert_array_equal(result.value, [good[0], *[np.nan] * 7, good[8]])
        assert (result.lo[1], result.hi[1]) == (0, 1)


def test_the_asymmetry_that_a_rotation_leaves_is_accepted_and_neither_triangle_is_favoured():
    cases = draw(200)
    turns = np.linalg.qr(np.random.default_rng(3).normal(size=(200, 3, 3)))[0]
    back = turns.transpose(0, 2, 1)
    covariances = back @ (turns @ np.diag([1.0, 1e10, 2.0]) @ back) @ turns
    assert not np.array_equal(covariances, covariances.transpose(0, 2, 1))
    results = [
        ap.pc_states(**cases | {"cov1": c}, log=True) for c in (covariances, covariances.swapaxes(1, 2))
    ]
    np.testing.assert_array_equal(*results)


@pytest.mark.parametrize(
    "covariance, code",
    [
        ([[100, 300, 0], [300, 100, 0], [0, 0, 100]], "covariance-repaired"),
        (np.zeros((3, 3)), "covariance-placeholder"),
        (np.eye(3) * 6.4e7**2, "covariance-placeholder"),
    ],
)
def test_a_doubtful_covariance_is_warned_of_as_assess_does(covariance, code):
    cases = draw(3)
    cases["cov2"][1] = covariance
    with pytest.warns(ap.AppulseWarning, match=rf"^\[1\]: {code} in 1 of 3 cases") as warned:
        result = ap.pc_states(**cases)
    assert [(w.message.problem.code, w.filename) for w in warned] == [(code, __file__)]
    with pytest.warns(ap.AppulseWarning, match="covariance-unusable in 1 of 1 rows: act on risk"):
        row = ap.assess(as_message(pick(cases, 1)), check=False)[0]
    assert (row["warnings"], row["risk_basis"]) == (f"{code};covariance-unusable", "worst-case")
    assert row["pc"] == pytest.approx(result.value[1], rel=1e-8)
    with pytest.warns(ap.AppulseWarning, match=f"^{code}"):
        ap.pc_states(**pick(cases, 1))


@pytest.mark.parametrize(
    "change, words",
    [
        ({"r1": np.ones(6)}, r"r1 must have the shape \(\.\.\., 3\), not \(6,\)$"),
        ({"v2": 1.0}, r"v2 must have the shape"),
        ({"cov1": np.ones(3)}, r"cov1 must have the shape \(\.\.\., 3, 3\)"),
        ({"cov2": np.eye(6)}, r"its position block is cov2\[\.\.\., :3, :3\]"),
        ({"hbr": [1, 2]}, r"do not broadcast together: r1 \(5,\), .* hbr \(2,\)"),
        ({"region": "ball"}, "region must be"),
    ],
)
def test_wrong_usage(change, words):
    with pytest.raises(ValueError, match=words):
        ap.pc_states(**draw(5) | change)


def test_the_bounds_hold_for_the_floats_themselves():
    """A message that spells out every bit of the floats is the same input, so the bounds must meet."""
    cases = draw(40)
    result = ap.pc_states(**cases)
    for index in range(40):
        case, (head, *objects) = pick(cases, index), re.split(r"(?m)^(?=OBJECT +=)", MESSAGE)
        for side, text in enumerate(objects, 1):
            state = zip(
                ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"),
                [*case[f"r{side}"], *case[f"v{side}"]],
                strict=True,
            )
            values = {key: f"{Decimal(value):f}e-3" for key, value in state}
            values |= {key: Decimal(case[f"cov{side}"][place]) for key, place in TERMS.items()}
            for key, value in values.items():
                text = re.sub(rf"(?m)^{key} *=.*", f"{key} = {value}", text)
            head += text
        row = ap.assess(head, hbr=str(Decimal(case["hbr"])), check=False)[0]
        assert result.lo[index] < row["pc"] < result.hi[index] < result.lo[index] * (1 + 1e-12)


def test_a_square_without_principal_axes_is_called_wide():
    case = pick(draw(1), 0) | {"cov1": 400 * np.eye(3), "cov2": 1e4 * np.eye(3)}
    with pytest.warns(ap.AppulseWarning):
        square = ap.pc_states(**case, region="square")
    assert square.lo < ap.pc_states(**case).value < square.value < square.hi
