"""Tables that have two states and covariances in each row."""

from decimal import Decimal

import pytest
from support.assessing import EXACT, is_the_example, row_of, run
from support.messages import LOWER, RTN, as_csv, value_of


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


def test_a_row_of_totals_among_states_is_named(appulse):
    done = run(appulse, as_csv(TRACSS, {**TRACSS, "conj_id": "Total"}), "--hbr", 10)
    assert 'standard input:3: warning: the row "Total" is read like any other' in done.stderr
