"""The functions on files, text and tables, held against the command."""

import csv
import io
import logging
import math
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import appulse as ap

pytestmark = pytest.mark.filterwarnings("error")

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
CDM, CURVED, DISC, CATALOG = (
    EXAMPLES / name for name in ("conjunction.cdm", "curved.cdm", "disc.csv", "catalog.3le")
)
SPAN = "20000yr"

OMMS = {
    "NORAD_CAT_ID": np.array([7.0, 8.0]),
    "OBJECT_NAME": ['=A, "1"', "Ü <b>"],
    "EPOCH": np.datetime64("2026-03-01T00:00:00", "ns"),
    "MEAN_MOTION": 15,
    "ECCENTRICITY": 1e-4,
    "INCLINATION": [50, 90],
    "RA_OF_ASC_NODE": 0,
    "ARG_OF_PERICENTER": 0,
    "MEAN_ANOMALY": 350,
    "BSTAR": 0,
}


def test_radii_by_dict_table_and_file(tmp_path):
    (tmp_path / "radii.csv").write_text("id,radius\n99001,2.5\n99002,1\n")
    for radii in {99001: 2.5, "99002": 1}, {"id": [99001, 99002], "radius": [2.5, 1]}, tmp_path / "radii.csv":
        (row,) = ap.assess(CDM, radii=radii)
        assert (row["hbr"], row["hbr_source"]) == (3.5, "radii-file")
    with pytest.raises(ap.InputError, match="must be above 0"):
        ap.assess(CDM, radii={99001: -1})


def assert_same(result, rows):
    assert len(result) == len(rows) > 0
    assert [name for name in result.dtype.names if name != "log_pc"] == list(rows[0])
    for name in rows[0]:
        cells, kind = [row[name] for row in rows], result.dtype[name].kind
        expected = cells if kind == "U" else [float(cell or "nan") for cell in cells]
        np.testing.assert_array_equal(result[name], expected, err_msg=name)


def disc():
    return np.genfromtxt(DISC, delimiter=",", names=True, dtype=None, encoding="utf-8")


@pytest.mark.parametrize(
    "options, words",
    [
        ({}, ""),
        ({"hbr": "0.03km", "threshold": 1e-4, "maximum": True}, "--hbr 0.03km --threshold 1e-4 --max"),
        ({"check": False, "region": "square"}, "--no-check --region square"),
        ({"check": False, "method": "serra", "gradient": True}, "--no-check --method serra --gradient"),
        ({"model": "instant"}, "--model instant"),
        ({"model": "long", "interval": (-60, timedelta(minutes=2))}, "--model long --interval=-60,120"),
        ({"model": "long", "interval": 9, "mu": 398600}, "--model long --interval 9 --mu 398600"),
        (
            {"model": "mc", "trials": 1e4, "seed": 3, "confidence": 0.9, "threads": 1},
            "--model mc --trials 1e4 --seed 3 --confidence 0.9",
        ),
        ({"combine": True}, "--combine"),
    ],
)
def test_assess_is_the_command(appulse, options, words):
    assert_same(ap.assess(CDM, **options), appulse.rows("pc", CDM, *words.split()))


def test_a_failed_model_check_is_a_python_warning_too(appulse):
    with pytest.warns(ap.AppulseWarning, match="short-model-invalid in 1 of 2 rows"):
        result = ap.assess([CDM, CURVED])
    assert_same(result, appulse.rows("pc", CDM, CURVED))


def test_every_form_of_input_gives_one_result(tmp_path):
    text, xml = CDM.read_text(), (EXAMPLES / "conjunction.xml").read_text()
    (tmp_path / "a: b.cdm").write_text(text)
    forms = [
        CDM,
        str(CDM),
        text,
        text.encode("utf-16"),
        io.StringIO(text),
        io.BytesIO(text.encode()),
        tmp_path,
    ]
    result = ap.assess(iter([*forms, xml.replace("\n", " ")]), check=False)
    assert result["pc"][:-1].tolist() == [result["pc"][0]] * len(forms)
    assert result["pc"][-1] == ap.assess(xml, check=False)["pc"][0]
    assert result["file"][2] == "<text 3>"


def test_names_like_options_are_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "-", "--help", "[a].cdm":
        Path(name).write_text(CDM.read_text())
        assert len(ap.assess(name, check=False)) == 1


def test_refusals_name_file_line_and_cause_and_keep_the_good_rows(tmp_path):
    lines = CDM.read_text().split("\n")
    line = next(number for number, text in enumerate(lines, 1) if text.startswith("X_DOT"))
    bad = tmp_path / "at 10:30: bad.cdm"
    bad.write_text("\n".join([*lines[: line - 1], "X_DOT = fast", *lines[line:]]))
    inputs = [bad, CDM, tmp_path / "absent"]
    with pytest.raises(ap.InputError, match="X_DOT") as caught:
        ap.assess(inputs)
    problems = caught.value.problems
    assert [(p.file, p.line) for p in problems] == [(str(bad), line), (str(inputs[2]), None)]
    assert problems[1].cause.startswith("cannot open")
    with pytest.warns(ap.AppulseWarning) as warned:
        lenient = ap.assess(inputs, errors="warn")
    assert tuple(w.message.problem for w in warned) == problems
    assert warned[0].filename == __file__
    assert lenient["file"].tolist() == caught.value.partial["file"].tolist() == [str(CDM)]


def test_a_problem_has_a_code_and_a_field_that_do_not_affect_comparisons():
    with pytest.raises(ap.InputError) as caught:
        ap.assess({"sigma_x": [1, "wide"], "sigma_y": 1, "x": 0, "y": 0, "hbr": 1})
    (problem,) = caught.value.problems
    assert (problem.code, problem.field) == ("not-a-number", "sigma_x")
    assert {problem} == {ap.Problem(problem.cause, "<table 1>", None, (1,))}


def test_a_problem_cannot_steer_a_terminal():
    with pytest.raises(ap.InputError) as caught:
        ap.assess([CDM.read_text().replace("2.705824076", "\x1b[2J"), "absent\udcff\x07"])
    assert '"?[2J' in caught.value.problems[0].cause
    assert caught.value.problems[1].file == "absent??"


def test_text_comes_back_as_it_was_given(tmp_path):
    ids = ["'=1", "a;=b", "é€🛰", "7"]
    assert ap.assess({"id": ids, "sigma_x": 1, "sigma_y": 1, "x": 0, "y": 0, "hbr": 1})["id"].tolist() == ids
    (tmp_path / "\udcff.cdm").write_text(CDM.read_text())
    assert ap.assess(tmp_path, check=False)["file"].tolist() == [f"{tmp_path}/\ufffd.cdm"]


def test_a_long_result_is_whole_and_each_result_is_the_caller_s_own():
    table = {"sigma_x": 50, "sigma_y": 20, "x": np.linspace(0, 200, 10000), "y": 1, "hbr": 5}
    first = ap.assess(table)
    assert first["id"].tolist() == list(range(10000)) and first.flags.owndata
    np.testing.assert_allclose(first["pc"], ap.pc(**table).value, rtol=1e-13)
    first.dtype.names = [name.upper() for name in first.dtype.names]
    assert ap.assess(table).dtype.names[0] == "id"


def test_a_report_never_replaces_an_input(tmp_path):
    (message := tmp_path / "a.cdm").write_text(CDM.read_text())
    with pytest.raises(ValueError, match="a.cdm"):
        ap.assess(message, report=message)
    assert message.read_text() == CDM.read_text()


def test_wrong_usage():
    with pytest.raises(ValueError, match="^--hbr cannot be negative$"):
        ap.assess(CDM, hbr=-1)
    with pytest.raises(ValueError, match="give a message"):
        ap.assess([])
    with pytest.raises(TypeError, match="named columns"):
        ap.collide(np.ones((3, 8)), 1)
    with pytest.raises(ValueError, match="equally long"):
        ap.collide({"a": [1, 2], "e": [0, 0, 0]}, 1)


def test_bounds_still_hold_below_the_range_of_a_float(appulse):
    misses = [*np.linspace(37, 40, 25).tolist(), 5000]
    result = ap.assess({"sigma_x": 1, "sigma_y": 1, "x": misses, "y": 0, "hbr": 1})
    rows = appulse.rows(
        "pc", "-", stdin="sigma_x,sigma_y,x,y,hbr\n" + "".join(f"1,1,{x},0,1\n" for x in misses)
    )
    for got, row in zip(result[-16:], rows[-16:], strict=True):
        assert Decimal(got["pc_lo"]) <= Decimal(row["pc"]) <= Decimal(got["pc_hi"])
    assert result["log_pc"] == pytest.approx(ap.pc(1, 1, misses, 0, 1, log=True).value, rel=1e-14)
    assert result["id"].tolist() == list(range(len(misses)))


def test_collide_is_the_command_for_each_form_of_table(appulse, caplog):
    rows, table = appulse.rows("collide", DISC, "--span", SPAN), disc()
    records = list(csv.DictReader(DISC.read_text().splitlines()))
    with caplog.at_level(logging.INFO, "appulse"):
        for orbits in DISC, table, {name: table[name] for name in table.dtype.names}, records:
            assert_same(ap.collide(orbits, SPAN), rows)
    assert any("lengths in au" in message for message in caplog.messages)
    options = dict(mu=1, start=5, distance=1e-3, all=True)
    words = ["--span=300", "--mu=1", "--start=5", "--distance=1e-3", "--all"]
    assert_same(ap.collide(table, 300, **options), appulse.rows("collide", DISC, *words))


def test_rows_without_ids_are_numbered():
    table = disc()
    named, numbered = ap.collide(table, SPAN), ap.collide(table[list(table.dtype.names[1:])], SPAN)
    assert table["id"][numbered["id2"]].tolist() == named["id2"].tolist()


def test_no_collision_keeps_the_columns():
    result = ap.collide(DISC, np.timedelta64(1, "h"))
    assert result.shape == result["time"].shape == (0,)


def test_a_bad_row_is_named_by_its_index():
    table = disc()
    table["e"][0], table["a"][5] = 1.5, math.nan
    with pytest.raises(ap.InputError, match=r"^<table 1>\[0\]: b1: e is 1.5") as caught:
        ap.collide(table, SPAN)
    assert [problem.index for problem in caught.value.problems] == [(0,), (5,)]
    assert caught.value.partial.tolist() == ap.collide(np.delete(table, [0, 5]), SPAN).tolist()


def test_a_run_that_cannot_be_done_always_raises():
    with pytest.raises(ap.InputError, match=r"over 2\^50 revolutions") as caught:
        ap.collide(DISC, 1e30, errors="warn")
    assert caught.value.partial is None


def test_merge_is_the_command_and_can_carry_on(appulse):
    events, final = ap.merge(disc(), SPAN)
    assert_same(events, appulse.rows("collide", DISC, "--span", SPAN, "--merge"))
    assert len(final) == len(disc()) - len(events)
    assert final["mass"].sum() == disc()["mass"].sum()
    halfway = ap.merge(DISC, "10000yr")
    rest = ap.merge(halfway.final, "10000yr")
    assert [*halfway.events["id1"], *rest.events["id1"]] == events["id1"].tolist()


def test_a_fall_has_no_second_body():
    bodies = {"a": 1, "e": [0.1, 0.9], "i": 0, "node": 0, "peri": 0, "M": [0, 180], "radius": 1e-9}
    events, final = ap.merge(bodies, 10, mu=1, central_radius=0.2)
    assert events[["id1", "id2", "warnings"]].tolist() == [(1, -1, "fell")]
    assert final["id"].tolist() == [0]


def test_overlaps_are_warned_of(tmp_path):
    twins = {"a": 1, "e": 0, "i": [0, 1], "node": 0, "peri": 0, "M": 0, "radius": 1e-3}
    with pytest.warns(ap.AppulseWarning, match=r"^<table 1>\[1\]: 0 and 1 overlap"):
        ap.collide(twins, 1, overlaps=tmp_path / "pairs")
    assert (tmp_path / "pairs").read_text().split("\n")[1].startswith("0,1,")


def test_screen_is_the_command(appulse, tmp_path):
    start = datetime(2026, 3, 1, 3, tzinfo=timezone(timedelta(hours=2)))
    window = dict(start=start, span=timedelta(hours=6), distance="900m")
    words = ["screen", CATALOG, "--start=2026-03-01T01:00:00", "--span=6h", "--distance=0.9"]
    assert_same(ap.screen(CATALOG.read_text(), **window), appulse.rows(*words))
    rows = appulse.rows(*words, "--primary=90004", "--hbr=50", "--sigma=200,2000,300")
    for primary in 90004, "90004", np.array([90004]), {"NORAD_CAT_ID": [90004]}:
        options = dict(primary=primary, hbr=50, sigma=(200, "2km", 300), write_cdm=tmp_path)
        assert_same(ap.screen(CATALOG, **window, **options), rows)
    assert len(list(tmp_path.iterdir())) == len(rows)


def test_screen_keeps_its_warnings_and_refusals():
    with pytest.warns(ap.AppulseWarning, match=r"catalog.3le:\d+: 90009 .* is dropped"):
        ap.screen(CATALOG, span="2d")
    with pytest.raises(ap.InputError, match="^--primary: the catalogue has no object 5$"):
        ap.screen(CATALOG, span="1h", primary=[90004, 5])
    with pytest.raises(ap.InputError, match="nothing is screened"):
        ap.screen(CATALOG, primary=[], errors="warn")


def test_screen_takes_a_table_and_text_stays_text():
    result = ap.screen(OMMS, span="10min", distance=100)
    assert result[["id1", "id2", "name1", "name2"]].tolist() == [(7, 8, *OMMS["OBJECT_NAME"])]


def test_each_command_draws_its_report(tmp_path):
    ap.assess(CDM, report=tmp_path / "assess")
    ap.screen(CATALOG, span="6h", report=tmp_path / "screen")
    ap.collide(DISC, SPAN, report=tmp_path / "collide")
    ap.merge(DISC, SPAN, report=tmp_path / "merge")
    assert ["<svg" in page.read_text() for page in tmp_path.iterdir()] == [True] * 4


def test_a_report_that_fails_at_the_end_does_not_cost_the_rows():
    with pytest.raises(ap.InputError, match="cannot write") as caught:
        ap.collide(DISC, SPAN, report="/dev/full")
    with pytest.warns(ap.AppulseWarning, match="cannot write"):
        rows = ap.collide(DISC, SPAN, report="/dev/full", errors="warn")
    assert rows.tolist() == caught.value.partial.tolist() == ap.collide(DISC, SPAN).tolist()


def test_pandas_both_ways():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(disc())
    for orbits in frame, frame.convert_dtypes():
        assert pd.DataFrame(ap.collide(orbits, SPAN)).equals(pd.DataFrame(ap.collide(DISC, SPAN)))
    assert ap.moid(frame, frame.iloc[0, ::-1]).distance[0] < 1e-14
    omms = pd.DataFrame(OMMS).assign(EPOCH=pd.Timestamp("2026-03-01T01:00+01:00"))
    found = pd.DataFrame(ap.screen(omms, span=pd.Timedelta("10min"), distance=100))
    assert found["tca"].tolist() == ap.screen(OMMS, span=600, distance=100)["tca"].tolist()
    assert pd.DataFrame(ap.assess(CDM))["pc"].dtype == float
    assert list(pd.DataFrame(ap.pc(frame["a"], 1, 0, 0, 1)._asdict())) == ["value", "lo", "hi"]
