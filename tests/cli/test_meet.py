"""appulse meet, as a user runs it."""

import json
from fractions import Fraction

import pytest

HEADER = "id,period1,pass1,period2,pass2,window\n"


def meet(appulse, row, *words):
    return appulse.rows("meet", "-", *words, stdin=f"{HEADER}x,{row}\n")


def meetings(period1, pass1, period2, pass2, window, most_k):
    for k in range(most_k):
        turns = (Fraction(pass1) + k * Fraction(period1) - Fraction(pass2)) / Fraction(period2)
        if round(turns) >= 0 and abs(turns - round(turns)) * Fraction(period2) < window:
            yield str(k), str(round(turns))


def test_successive_meetings_are_those_of_brute_force(appulse):
    expected = list(meetings(365.25, 10, 686.98, 300, 0.5, 5000))
    row = "365.25,10,686.98,300,0.5"
    assert len(expected) > 3
    assert [(r["k"], r["l"]) for r in meet(appulse, row, "--count", len(expected))] == expected
    assert meet(appulse, row, "--after", ",".join(expected[1]))[0]["k"] == expected[2][0]
    for method in "x-search", "y-search":
        (got,) = meet(appulse, row, "--method", method)
        assert (got["k"], got["l"]) == expected[0]
        assert int(got["steps"]) > 0


@pytest.mark.parametrize(
    ("row", "words", "k"),
    [
        ("2,0,3,0.5,0.25", [], "never"),
        ("2,0,3,0.5,0.25", ["--method", "x-search"], "gave-up"),
        ("1,0,3,1e30,0.5", [], "past-64-bits"),
        ("1,0,3,10,0.5", ["--horizon", 9.5], "past-horizon"),
        ("1,0,3,10,0.5", ["--horizon", 10], "10"),
        ("1,0,3,1e19,0.5", [], "10000000000000000000"),
    ],
)
def test_outcomes(appulse, row, words, k):
    assert meet(appulse, row, *words)[0]["k"] == k


def test_the_horizon_takes_the_unit_of_the_table(appulse):
    table = "period1 [h],pass1,period2,pass2,window\n1,0,3,30,0.5\n"
    found = [appulse.rows("meet", "-", "--horizon", span, stdin=table)[0] for span in ("1d", "2d")]
    assert [(r["id"], r["k"]) for r in found] == [("line 2", "past-horizon"), ("line 2", "30")]


def test_only_an_undecided_meeting_has_an_estimate(appulse):
    rows = {r["id"]: r for r in appulse.rows("meet", appulse.root / "examples/timetables.csv")}
    assert [r["warnings"] for r in rows.values()] == ["", "", "", "undecided"]
    assert rows["soon"]["k_estimate"] == ""
    assert float(rows["delicate"]["k_estimate"]) == pytest.approx(2**0.5 / 2e-10)


def test_the_ensemble_is_seeded(appulse):
    row = "1,0,1.4142135623730951,0.3,1e-6"
    first, again, other = (meet(appulse, row, "--spread", 1e-6, "--seed", seed)[0] for seed in (1, 1, 2))
    assert first == again != other
    assert float(first["k05"]) < float(first["k50"]) < float(first["k95"])
    assert float(first["agree"]) < 0.01
    (sharp,) = meet(appulse, row, "--spread", 1e-16, "--runs", 50)
    assert (sharp["k05"], sharp["k95"], sharp["agree"], sharp["warnings"]) == (
        sharp["k"],
        sharp["k"],
        "1",
        "",
    )


def test_an_error_undoes_a_resonance(appulse):
    (row,) = meet(appulse, "2,0,3,0.5,0.25", "--spread", 1e-9)
    assert (row["k"], row["warnings"], row["k_estimate"], row["agree"]) == ("never", "undecided", "", "0")
    assert 1e7 < float(row["k50"]) < 1e9


def test_bad_rows_are_named_and_the_rest_done(appulse):
    done = appulse.run(
        "meet", "-", "--format", "json", stdin=HEADER + "a,0,0,1,0,1\nb,1,0,1,0,-1\nc,1,0,1,0,1\n"
    )
    assert done.returncode == 1
    assert 'standard input:2: period1: "0" must be above 0' in done.stderr
    assert ":3: window" in done.stderr
    assert [(r["id"], r["k"]) for r in json.loads(done.stdout)] == [("c", 0)]


@pytest.mark.parametrize(
    "words",
    [
        "--after 1",
        "--after 1,18446744073709551616",
        "--count 2 --method x-search",
        "--spread 1",
        "--runs 5",
        "--spread 1e-9 --count 2",
    ],
)
def test_wrong_usage(appulse, words):
    assert appulse.run("meet", "-", *words.split()).returncode == 2


def test_a_third_body_gets_a_warning(appulse):
    done = appulse.run(
        "meet", "-", stdin="period1,pass1,period2,pass2,window,Period3 [d],note\n2,0,3,1,0.1,5,a\n"
    )
    assert done.returncode == 0
    assert done.stderr.count("is not read") == 1 and 'column "Period3 [d]"' in done.stderr
