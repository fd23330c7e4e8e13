"""The risk to act on, and verdicts on data that cannot carry one (docs/risk.md)."""

import json
import os
import re
import subprocess
from decimal import Decimal

import pytest
from support.messages import EXAMPLES, KVN, as_json, changed, flat, value_of

# By Arb, from the digits of examples/conjunction.cdm.
EXAMPLE_PC = Decimal("0.00315056902400433")
POSITION = ("CR_R", "CT_R", "CT_T", "CN_R", "CN_T", "CN_N")
STATE = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
ZEROS = dict.fromkeys(POSITION, 0)
UNSTATED = changed(COLLISION_PROBABILITY=None)
UNUSABLE = {
    "zero": ZEROS,
    "Earth-sized": ZEROS | dict.fromkeys(("CR_R", "CT_T", "CN_N"), 4.068062e15),
    "negative": {"CT_T": -183229},
    "impossible correlation": {"CT_R": -20000},
}


def row_of(appulse, text, *words):
    (row,) = appulse.rows("pc", "-", "--threshold", "1e-4", *words, stdin=text)
    return row


def codes(row):
    return set(row["warnings"].split(";")) - {""}


def scaled(text, keys, factor, unit=""):
    for side in 1, 2:
        text = changed(text, side, **{key: f"{value_of(key, side) * factor!r}{unit}" for key in keys})
    return text


def with_density(text, first, second):
    """Each object's sensitivity along R, T and N, for an uncertainty of 0.5."""
    head, one, two = re.split(r"(?m)^(?=CR_R)", text)
    terms = (
        "COMMENT DCP Density Forecast Uncertainty = 0.5\nCOMMENT DCP Sensitivity Vector RTN Pos = {} [m]\n"
    )
    return head + terms.format(first) + one + terms.format(second) + two


def test_the_bounds_hold_the_example_as_written(appulse):
    row = row_of(appulse, KVN)
    assert Decimal(row["pc_lo"]) < EXAMPLE_PC < Decimal(row["pc_hi"])
    assert (row["risk"], row["risk_basis"], row["warnings"]) == (row["pc"], "proved", "")
    assert list(row)[-3:] == ["warnings", "risk", "risk_basis"]


def test_bare_json_numbers_keep_their_digits(appulse):
    record = flat(changed(side=1, X="-2416.2048170000001234567 [km]"))
    bare = re.sub(r'"(-?\d+\.\d+(?:E[-+]\d+)?)"', r"\1", as_json(record))
    assert isinstance(json.loads(bare)[0]["SAT1_X"], float)
    assert row_of(appulse, bare)["x"] == row_of(appulse, as_json(record))["x"] != row_of(appulse, KVN)["x"]


def test_where_the_plane_fails_the_risk_is_the_estimate(appulse):
    row = row_of(appulse, (EXAMPLES / "curved.cdm").read_text())
    assert (row["risk"], row["risk_basis"]) == (row["pc_long"], "estimated")
    assert float(row["pc"]) < 1e-24


@pytest.mark.parametrize(
    ("model", "basis"), [("instant", "proved"), ("long", "estimated"), ("mc", "sampled")]
)
def test_each_model_has_its_basis(appulse, model, basis):
    row = row_of(appulse, KVN, "--model", model, *["--trials", 10000] * (model == "mc"))
    assert (row["risk"], row["risk_basis"]) == (row["pc"], basis)


def test_a_terminal_leads_with_the_risk(appulse):
    ours, theirs = os.openpty()
    subprocess.run(
        [appulse.path, "pc", EXAMPLES / "conjunction.cdm", EXAMPLES / "curved.cdm"],
        stdout=theirs,
        check=True,
        env=os.environ | {"NO_COLOR": "1", "COLUMNS": "80"},
    )
    os.close(theirs)
    with open(ours) as terminal:
        header, first = terminal.readline().split(), terminal.readline().split()
    assert header[:4] == ["risk", "risk_basis", "id1", "id2"] and header[-1] == "warn"
    assert first[:3] == ["0.003151", "proved", "99001"]


@pytest.mark.parametrize("side", [1, 2])
@pytest.mark.parametrize("fault", UNUSABLE)
def test_one_unusable_covariance_gives_the_worst_case(appulse, fault, side):
    text = changed(side=side, **UNUSABLE[fault])
    row = row_of(appulse, text)
    assert (row["risk_basis"], row["verdict_basis"], row["verdict"]) == (
        "worst-case",
        "worst-case",
        "undecided",
    )
    assert "covariance-unusable" in codes(row)
    assert row["risk"] == row_of(appulse, changed(side=side, **ZEROS))["risk"]  # whatever was written
    assert float(row["risk"]) > EXAMPLE_PC
    assert row_of(appulse, text, "--hbr", 0.1)["verdict"] == "below"
    assert "Proved" not in appulse.run("pc", "-", stdin=text).stdout


def test_frisbees_value_alone_does_not_make_a_verdict(appulse):
    text = changed(side=2, **ZEROS)
    just_above = 1.001 * float(row_of(appulse, text)["risk"])
    assert appulse.rows("pc", "-", "--threshold", just_above, stdin=text)[0]["verdict"] == "undecided"


@pytest.mark.parametrize("words", [[], ["--no-check"], ["--model", "instant"], ["--combine"]])
@pytest.mark.parametrize("fault", UNUSABLE)
def test_two_unusable_covariances_decide_nothing(appulse, fault, words):
    row = row_of(appulse, changed(**UNUSABLE[fault]), "--hbr", "1mm", *words)
    assert (row["risk_basis"], row["verdict"]) == ("worst-case", "undecided")


@pytest.mark.parametrize("words", [["--model", "long"], ["--model", "mc", "--trials", 100000]])
def test_the_long_models_have_no_ceiling(appulse, words):
    row = row_of(appulse, changed(side=2, **ZEROS), "--hbr", 0.1, *words)
    assert (row["risk_basis"], row["verdict"]) == ("worst-case", "undecided")


def test_a_total_counts_the_worst_case_only_against_being_below(appulse):
    unknown = changed(side=2, **ZEROS, OBJECT_DESIGNATOR=99003)
    alone, both = (row_of(appulse, text, "--combine") for text in (unknown, unknown + KVN))
    assert (alone["verdict"], alone["risk_basis"], alone["bounds"]) == (
        "undecided",
        "worst-case",
        "worst-case",
    )
    assert (both["verdict"], both["risk_basis"]) == ("above", "worst-case")
    assert float(both["pc_lo"]) == pytest.approx(float(EXAMPLE_PC))
    assert row_of(appulse, unknown + KVN, "--combine", "--hbr", 0.1)["verdict"] == "below"


def test_a_repaired_covariance_is_not_called_proved(appulse):
    text = changed(UNSTATED, side=2, CT_R=-8140)  # a correlation of 1.001
    row = row_of(appulse, text, "--no-check")
    assert (codes(row), row["risk_basis"]) == ({"covariance-repaired"}, "estimated")
    assert row_of(appulse, text, "--no-check", "--combine")["risk_basis"] == "estimated"
    report = appulse.run("pc", "-", stdin=text).stdout
    assert "for the repaired covariance" in report and "roved" not in report


def test_a_zero_variance_discounts_its_row_and_column(appulse):
    row = row_of(appulse, changed(side=2, CR_R=0), "--no-check")
    assert row == row_of(appulse, changed(side=2, CR_R=0, CT_R=0, CN_R=0), "--no-check")
    assert float(row["pc"]) == pytest.approx(2.958833e-4, rel=1e-6)  # by SciPy
    assert (codes(row), row["risk_basis"]) == ({"variance-zero"}, "proved")


@pytest.mark.parametrize(("threshold", "verdict"), [(1e-6, "above"), (1e-4, "undecided"), (0.1, "below")])
def test_a_zero_variance_is_below_only_in_the_worst_case(appulse, threshold, verdict):
    """The message's real Pc is 3.2e-3, and the ceiling with no covariance for that object is 0.023."""
    (row,) = appulse.rows("pc", "-", "--threshold", threshold, stdin=changed(side=2, CT_T=0))
    assert (float(row["risk"]), row["verdict"]) == (pytest.approx(1.6e-5, rel=0.05), verdict)


def test_a_zero_variance_beside_an_unusable_covariance_is_never_below(appulse):
    unusable = changed(side=1, CR_R=0, CT_T=0, CN_N=0)
    texts = unusable, changed(unusable, side=2, CN_N=0)
    rows = [appulse.rows("pc", "-", "--threshold", 0.5, stdin=text)[0] for text in texts]
    assert [row["verdict"] for row in rows] == ["below", "undecided"]


@pytest.mark.parametrize(
    ("text", "code", "verdict"),
    [
        (changed(side=2, COVARIANCE_METHOD="DEFAULT"), "covariance-default", "above"),
        (changed(REF_FRAME="MCI"), "not-earth", "above"),
        (changed(REF_FRAME="EME2000\nORBIT_CENTER = MOON"), "not-earth", "above"),
        (changed(REF_FRAME="MCI\nORBIT_CENTER = EARTH"), "not-earth", "undecided"),
        (changed(REF_FRAME="ITRF\nORBIT_CENTER = MOON"), "not-earth", "undecided"),
        (scaled(UNSTATED, POSITION, 1e-6), "covariance-size", "undecided"),
        (scaled(UNSTATED, POSITION, 1e-6, " [m**2]"), "covariance-size", "below"),
        (scaled(changed(UNSTATED, MISS_DISTANCE=None), STATE, 1e3), "state-size", "undecided"),
        (scaled(changed(UNSTATED, MISS_DISTANCE=None), STATE[:3], 1e-3), "state-size", "undecided"),
        (scaled(UNSTATED, STATE[3:], 1e3), "state-size", "undecided"),
        (changed(COLLISION_PROBABILITY="1e-6"), "stated-pc-mismatch", "above"),
        (changed(COLLISION_PROBABILITY="0"), "stated-pc-mismatch", "above"),
        (changed(COLLISION_PROBABILITY="0.9"), "stated-pc-mismatch", "above"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_doubtful_data_are_warned_of(appulse, text, code, verdict):
    row = row_of(appulse, text, "--no-check")
    assert (codes(row), row["verdict"]) == ({code}, verdict)
    assert row["risk_basis"] == ("estimated" if verdict == "undecided" else "proved")
    assert row_of(appulse, text, "--no-check", "--combine")["verdict"] == verdict


def test_a_stated_pc_with_a_known_cause_is_no_contradiction(appulse):
    curved = (EXAMPLES / "curved.cdm").read_text()
    for stated in "4.4e-25", "1.5e-4":  # the plane's, and the long model's
        text = changed(curved, COLLISION_PROBABILITY=None).replace(
            "\nOBJECT ", f"\nCOLLISION_PROBABILITY = {stated}\nOBJECT ", 1
        )
        row = row_of(appulse, text)
        assert (row["stated_pc"], codes(row)) == (stated, {"short-model-invalid"})
    assert codes(row_of(appulse, KVN, "--hbr", 0.5)) == set()
    assert codes(row_of(appulse, KVN, "--hbr", 0.01)) == {"stated-pc-mismatch"}
    tight = scaled(changed(COLLISION_PROBABILITY_METHOD="ALFANO-MAX-PC"), POSITION, 0.05, " [m**2]")
    assert codes(row_of(appulse, tight, "--no-check")) == set()
    assert codes(row_of(appulse, tight.replace("ALFANO-MAX-PC", "FOSTER"), "--no-check")) == {
        "stated-pc-mismatch"
    }


DENSE = with_density(UNSTATED, "-3 120 0", "-10 800 0")


def test_density_terms_count_only_with_the_flag(appulse):
    plain, correlated = row_of(appulse, DENSE), row_of(appulse, DENSE, "--density-correlation")
    assert plain == row_of(appulse, UNSTATED)
    assert (correlated["risk_basis"], correlated["warnings"]) == ("proved", "")
    long = row_of(appulse, DENSE, "--density-correlation", "--model", "long")
    assert float(long["pc"]) == pytest.approx(float(correlated["pc"]), rel=0.005)
    assert float(plain["pc"]) != pytest.approx(float(correlated["pc"]), rel=0.03)
    between = (float(plain["pc"]) + float(correlated["pc"])) / 2
    for words in [], ["--no-check"], ["--model", "long"], ["--model", "mc", "--trials", 10000]:
        assert codes(appulse.rows("pc", "-", "--threshold", between, *words, stdin=DENSE)[0]) >= {
            "density-changes-verdict"
        }


def test_density_terms_in_every_spelling(appulse):
    expected = row_of(appulse, DENSE, "--density-correlation")["pc"]
    keywords = DENSE.replace("COMMENT DCP Density Forecast Uncertainty", "DENSITY_FORECAST_UNCERTAINTY")
    keywords = keywords.replace("COMMENT DCP Sensitivity Vector RTN Pos", "DCP_SENSITIVITY_VECTOR_POSITION")
    record = flat(UNSTATED)
    for side, vector in (1, "-3 120 0"), (2, "DCP Sensitivity Vector RTN Pos=-10 800  0  [m]"):
        record[f"SAT{side}_COMMENT_DCP_DENSITY_FORECAST_UNCERTAINTY"] = "0.5"
        record[f"SAT{side}_COMMENT_DCP_SENSITIVITY_VECTOR_POSITION"] = vector
    for text in keywords, as_json(record):
        assert row_of(appulse, text, "--density-correlation")["pc"] == expected


@pytest.mark.parametrize(
    ("vector", "complaint"),
    [
        ("NaN", ""),
        ("-10 800", "not a number"),
        ("-10 800 0 4", "not a number"),
        ("1 x 2", "not a number"),
        ("0 -8e5 0", ""),
    ],
)
def test_density_terms_that_cannot_serve_are_left_out_with_a_warning(appulse, vector, complaint):
    text = with_density(UNSTATED, "-3 120 0", vector)
    row = row_of(appulse, text, "--density-correlation")
    assert (row["pc"], codes(row)) == (row_of(appulse, UNSTATED)["pc"], {"no-density-terms"})
    assert complaint in appulse.run("pc", "-", stdin=text).stderr


def test_the_maximum_has_a_proved_bound(appulse):
    row = row_of(appulse, KVN, "--max")
    assert 1 < Decimal(row["pc_max_hi"]) / Decimal(row["pc_max"]) < 1 + Decimal("1e-9")


def test_a_forced_series_says_when_it_is_wide(appulse):
    words = ["pc", "--sigma", "300,1", "--miss", "320,0", "--hbr", 300]
    assert appulse.rows(*words)[0]["warnings"] == ""
    assert appulse.rows(*words, "--method", "series")[0]["warnings"] == "wide-enclosure"


def test_a_screen_has_the_risk_that_its_messages_do(appulse, tmp_path):
    words = ["screen", EXAMPLES / "catalog.3le", "--span", "1d", "--hbr", 20, "--sigma", "100,1km,200"]
    rows = [row for row in appulse.rows(*words, "--write-cdm", tmp_path) if row["pc"]]
    messages = {(m["id1"], m["id2"], m["tca"]): m for m in appulse.rows("pc", tmp_path)}
    assert any("short-model-invalid" in codes(row) and row["risk"] != row["pc"] for row in rows)
    for row in rows:
        message = messages[row["id1"], row["id2"], row["tca"]]
        assert float(row["risk"]) == pytest.approx(float(message["risk"]), rel=1e-3, abs=1e-12)
        assert row["risk_basis"] == "estimated"
        own = [float(other["risk"]) for other in rows if row["id1"] in (other["id1"], other["id2"])]
        assert float(row["risk_combined1"]) == pytest.approx(sum(own), rel=0.05)
    assert all(row["risk"] == row["pc"] for row in appulse.rows(*words, "--no-check"))


def test_a_short_json_number_near_a_halfway_point_keeps_its_digits(appulse):
    text = changed(side=2, Z="5417.478071731 [km]")
    bare = as_json(flat(text)).replace('"5417.478071731"', "5417.478071731")
    assert row_of(appulse, bare)["pc"] == row_of(appulse, text)["pc"]


@pytest.mark.parametrize(
    "keys",
    [
        ["HBR"],
        ["COMMENT_HBR"],
        ["SAT1_HBR", "SAT2_HBR"],
        [f"SAT{k}_COMMENT_OPERATOR_HARD_BODY_RADIUS" for k in (1, 2)],
    ],
)
def test_a_radius_takes_the_unit_in_the_key_beside_it(appulse, keys):
    record = flat()
    for key in keys:
        record |= {key: str(0.02 / len(keys)), f"{key}_UNIT": "km"}
    assert row_of(appulse, as_json(record))["hbr"] == "20"


def test_density_terms_that_cancel_a_variance_leave_no_verdict(appulse):
    text = with_density(UNSTATED, "-3 120 0", "0 -8e5 0")
    row = row_of(appulse, text, "--density-correlation", "--hbr", 0.1)
    assert (row["verdict"], row["risk_basis"]) == ("undecided", "estimated")
    assert "density-changes-verdict" in codes(row_of(appulse, text, "--hbr", 0.1))


@pytest.mark.parametrize(
    "words",
    [[], ["--no-check"], ["--model", "instant"], ["--model", "long"], ["--model", "mc", "--trials", 10000]],
)
@pytest.mark.parametrize("terms", [("3000 0 0", "-3000 0 0"), ("-3 120 0", "0 -8e5 0")])
def test_density_terms_that_exceed_the_covariances_leave_no_verdict(appulse, terms, words):
    """The first pair would add 2 km to a radial deviation of 20 m, and so dilute Pc to 7e-5."""
    row = row_of(appulse, with_density(UNSTATED, *terms), "--density-correlation", *words)
    assert (row["verdict"], row["risk"]) == ("undecided", row_of(appulse, UNSTATED, *words)["risk"])
    assert row["risk_basis"] != "proved" and "no-density-terms" in codes(row)


@pytest.mark.parametrize(
    ("first", "second", "basis"), [(40, -40, "proved"), (41, -41, "estimated"), (40.2, 40.2, "estimated")]
)
def test_density_terms_fit_up_to_a_correlation_of_one(appulse, first, second, basis):
    """The last pair fits within rounding, but cancels the radial variance."""
    text = changed(UNSTATED, **ZEROS | {"CR_R": 400, "CT_T": 10000, "CN_N": 400})
    text = with_density(text, f"{first} 0 0", f"{second} 0 0")
    assert row_of(appulse, text, "--density-correlation", "--no-check")["risk_basis"] == basis


@pytest.mark.parametrize("words", [[], ["--no-check"], ["--model", "long"], ["--combine"]])
def test_states_far_wider_than_the_stated_miss_leave_no_verdict(appulse, words):
    row = row_of(appulse, changed(side=2, X=-2461.039898), *words)  # two digits are swapped
    assert (row["verdict"], row["risk_basis"]) == ("undecided", "estimated")
    assert "miss-distance-mismatch" in codes(row)


@pytest.mark.parametrize(("stated", "verdict"), [(90, "undecided"), (100, "above"), (715, "above")])
def test_a_lesser_contradiction_of_the_miss_leaves_the_verdict(appulse, stated, verdict):
    row = row_of(appulse, changed(MISS_DISTANCE=stated))
    assert (codes(row), row["verdict"]) == ({"miss-distance-mismatch"}, verdict)


def test_axes_that_are_lost_in_rounding_are_refused(appulse):
    text = changed(side=1, X=7000, Y=7000, Z=0, X_DOT=5, Y_DOT=5, Z_DOT="1e-29")
    done = appulse.run("pc", "-", stdin=text)
    assert done.returncode == 1 and "too nearly parallel" in done.stderr
