"""The check of the plane model, --model long and --model mc."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
CURVED, STRAIGHT = EXAMPLES / "curved.cdm", EXAMPLES / "conjunction.cdm"
TEXT = CURVED.read_text()


def codes(row):
    return set(filter(None, row["warnings"].split(";")))


def test_a_failed_plane_is_flagged_and_keeps_its_proved_columns(appulse):
    (row,), (unchecked,) = appulse.rows("pc", CURVED), appulse.rows("pc", CURVED, "--no-check")
    assert codes(row) == {"short-model-invalid"}
    assert float(row["pc"]) < 1e-20 < 1e-4 < float(row["pc_long"])
    assert 0 < float(row["pc_long_error"]) < 0.002 * float(row["pc_long"])
    assert [row[c] for c in ("pc", "pc_lo", "pc_hi")] == [unchecked[c] for c in ("pc", "pc_lo", "pc_hi")]
    assert "pc_long" not in unchecked and not codes(unchecked)


def test_a_sound_plane_passes(appulse):
    (row,) = json.loads(appulse.run("pc", STRAIGHT, "--format", "json", "--threshold", "1e-9").stdout)
    assert (row["pc_long"], row["verdict_basis"]) == (None, "proved")
    assert "short-model" not in row["warnings"]
    assert "the short-encounter model holds" in appulse.run("pc", STRAIGHT).stdout
    assert "turned off" in appulse.run("pc", STRAIGHT, "--no-check").stdout


def test_the_report_leads_with_the_long_value(appulse):
    report = appulse.run("pc", CURVED, "--threshold", "1e-4", "--max").stdout
    assert re.match(r"Risk +0\.000153\d \(estimated by the long-encounter model\)\n", report)
    assert "bends with the orbit" in report and "above (threshold 0.0001), by the estimate" in report
    assert "Proved" not in report
    assert "Plane's maximum" in report and "Maximum Pc" not in report  # it is below the long value


def test_the_threshold_uses_the_long_value(appulse):
    value = appulse.rows("pc", CURVED)[0]["pc_long"]
    for threshold, verdict in ("1e-4", "above"), ("1e-3", "below"), (value, "undecided"):
        (row,) = appulse.rows("pc", CURVED, "--threshold", threshold)
        assert (row["verdict"], row["verdict_basis"]) == (verdict, "estimated")


def test_combining_uses_the_long_value_and_says_so(appulse):
    curved, straight = appulse.rows("pc", CURVED, STRAIGHT)
    total = appulse.rows("pc", CURVED, STRAIGHT, "--combine", "--threshold", "1e-4")[0]
    assert float(total["pc"]) == pytest.approx(
        1 - (1 - float(curved["pc_long"])) * (1 - float(straight["pc"]))
    )
    assert (total["bounds"], total["verdict"]) == ("estimated", "above")
    assert {"short-model-invalid", "bounds-not-proved"} <= codes(total)
    assert appulse.rows("pc", STRAIGHT, "--combine")[0]["bounds"] == "proved"
    sampled = appulse.rows("pc", CURVED, STRAIGHT, "--combine", "--model", "mc", "--trials", 1000)
    assert sampled[0]["bounds"] == "estimated"


@pytest.mark.parametrize("form", ["table", "csv", "json"])
@pytest.mark.parametrize("extra", [[], [STRAIGHT], ["--combine"]])
@pytest.mark.parametrize("model", [["long"], ["mc", "--trials", "100"]])
def test_no_estimate_passes_for_proved(appulse, model, extra, form):
    done = appulse.run("pc", CURVED, *extra, "--model", *model, "--format", form, "--threshold", "0.5")
    assert done.returncode == 0 and "bounds-not-proved" in done.stdout
    assert "proved" not in done.stdout.lower().replace("not-proved", "").replace("not a proved", "")


def test_long_and_mc_agree(appulse):
    (long,) = appulse.rows("pc", CURVED, "--model", "long", "--hbr", 100)
    (mc,) = appulse.rows(
        "pc", CURVED, "--model", "mc", "--hbr", 100, "--trials", "4e5", "--confidence", 0.999
    )
    assert float(mc["pc_lo"]) < float(long["pc_lo"]) < float(long["pc_hi"]) < float(mc["pc_hi"])
    assert (long["bounds"], mc["bounds"], mc["trials"]) == ("estimated", "sampled", "400000")
    assert (long["start_s"], long["end_s"]) == (mc["start_s"], mc["end_s"])
    assert float(mc["pc"]) == int(mc["hits"]) / 400000


def test_mc_depends_on_the_seed_and_not_the_threads(appulse):
    words = "pc", CURVED, "--model", "mc", "--trials", "5e4", "--hbr", 3000
    one, three = appulse.rows(*words, "--threads", 1), appulse.rows(*words, "--threads", 3)
    assert one == three != appulse.rows(*words, "--seed", 1)


def test_mc_shows_a_bar_on_a_terminal(appulse):
    reader, terminal = pty.openpty()
    words = [appulse.path, "pc", CURVED, "--model", "mc", "--trials", "1e12", "--threads", "1"]
    with subprocess.Popen(words, stderr=terminal, stdout=subprocess.DEVNULL) as process:
        os.close(terminal)
        try:
            assert b"mc [" in os.read(reader, 100)
        finally:
            process.kill()
            os.close(reader)


def test_a_stated_interval(appulse):
    def over(interval):
        return appulse.rows("pc", CURVED, "--model", "long", "--interval", interval)[0]

    whole = over("10min")
    early, late = over(f"-600,{whole['peak_s']}"), over(f"{whole['peak_s']},600s")
    assert (whole["start_s"], whole["end_s"]) == ("-600", "600")
    assert float(early["pc"]) == pytest.approx(float(whole["pc"]) / 2, rel=0.3)
    assert float(late["pc"]) < float(whole["pc"]) < float(early["pc"]) + float(late["pc"])
    assert "long-truncated" in codes(early) & codes(late) - codes(whole)


def test_without_a_velocity_covariance(appulse):
    text = re.sub(r"(?m)^C.DOT.*\n", "", TEXT)
    assert codes(appulse.rows("pc", "-", stdin=text)[0]) == {"short-model-invalid", "no-velocity-covariance"}
    report = appulse.run("pc", "-", stdin=re.sub(r"(?m)^C.DOT.*\n", "", STRAIGHT.read_text())).stdout
    assert "velocity errors could not be checked" in report


def test_another_central_body_needs_its_gravity(appulse):
    text = TEXT.replace("REF_FRAME", "ORBIT_CENTER = VENUS\nREF_FRAME")
    assert codes(appulse.rows("pc", "-", stdin=text)[0]) == {"short-model-unchecked", "not-earth"}
    assert "not possible: ORBIT_CENTER" in appulse.run("pc", "-", stdin=text).stdout
    done = appulse.run("pc", "-", "--model", "long", stdin=text)
    assert done.returncode == 1 and "--mu" in done.stderr
    (row,) = appulse.rows("pc", "-", "--mu", 398600.4418, stdin=text)
    assert float(row["pc_long"]) == pytest.approx(float(appulse.rows("pc", CURVED)[0]["pc_long"]))


def test_zero_relative_speed_needs_no_plane(appulse):
    first, second = TEXT.split("OBJECT = OBJECT2")
    for key in "X_DOT", "Y_DOT", "Z_DOT":
        second = re.sub(f"{key}.*", re.search(f"{key}.*", first)[0], second)
    text = f"{first}OBJECT = OBJECT2{second}"
    assert "--model long" in appulse.run("pc", "-", stdin=text).stderr
    assert len(appulse.rows("pc", "-", "--model", "long", stdin=text)) == 1


@pytest.mark.parametrize("model", [["long"], ["mc", "--trials", "10"]])
def test_bad_inputs_are_named_and_the_rest_is_done(appulse, tmp_path, model):
    vague = tmp_path / "vague.cdm"
    vague.write_text(re.sub("CT_T = .*", "CT_T = 4e15", TEXT))
    done = appulse.run("pc", vague, EXAMPLES / "planes.csv", CURVED, "--model", *model, "--format", "csv")
    assert done.returncode == 1 and done.stdout.count("EXAMPLE-CURVED") == 1
    assert re.search(r"vague\.cdm:1: .*too large", done.stderr)
    assert re.search(r"planes\.csv:1: .*not a table", done.stderr)
    assert "covariance-unusable" in codes(appulse.rows("pc", vague)[0])
    vague.write_text(re.sub("CT_T = .*", "CT_T = 3e13", TEXT))  # just short of a placeholder
    assert "short-model-unchecked" in codes(appulse.rows("pc", vague)[0])


@pytest.mark.parametrize(
    "words",
    [
        "--trials 10",
        "--model long --seed 1",
        "--model mc --trials 0",
        "--model mc --confidence 95",
        "--model long --max",
        "--model long --gradient",
        "--model mc --region square",
        "--model long --method serra",
        "--interval 0",
        "--interval 5,1",
        "--interval 5km",
        "--no-check --interval 5",
        "--mu 0",
    ],
)
def test_wrong_usage(appulse, words):
    done = appulse.run("pc", CURVED, *words.split())
    assert (done.returncode, done.stdout) == (2, "")
