"""--sort, for every command and format (docs/terminal.md)."""

import json
from decimal import Decimal

import pytest
from support.messages import EXAMPLES

PLANES = "id,sigma_x,sigma_y,x,y,hbr\n"
SCREEN = "screen", EXAMPLES / "catalog.3le", "--span", "1d", "--hbr", "20", "--sigma", "200,2000,300"
COLLIDE = "collide", EXAMPLES / "disc.csv", "--mu", "1", "--span", "1e6", "--all"


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize(
    ("words", "column", "kind"),
    [
        (SCREEN, "risk", Decimal),
        (SCREEN, "miss_r_km", Decimal),
        (SCREEN, "id2", int),
        (SCREEN, "tca", str),
        (SCREEN, "warnings", str),
        (COLLIDE, "speed", Decimal),
        (("pc", EXAMPLES / "planes.csv", "--gradient"), "pc", Decimal),
        (("pc", EXAMPLES / "planes.csv", "--gradient"), "dpc_dx", Decimal),
        (("moid", EXAMPLES / "orbit-pairs.csv", "--all"), "distance", Decimal),
        (("meet", EXAMPLES / "timetables.csv"), "time", Decimal),
        (("airy", "1", "-3", "1000", "-2.5", "900", "0"), "ai", Decimal),
        (("airy", "1.00000000000000000002", "1.00000000000000000001", "-0.5", "1e-3", "0.01"), "x", Decimal),
    ],
)
def test_the_order_is_stable_with_empty_cells_last(appulse, words, column, kind, sign):
    rows = appulse.rows(*words)
    filled = sorted(
        (row for row in rows if row[column]), key=lambda row: kind(row[column]), reverse=bool(sign)
    )
    assert len(filled) > 1
    assert appulse.rows(*words, "--sort", sign + column) == filled + [row for row in rows if not row[column]]


def test_numbers_come_before_words_and_digits_go_by_value(appulse):
    ids = ["-2", "0.5", "9", "10", "1e2", "2024 YR4", "a", "B", "sat2", "SAT10", "sat010b"]
    table = PLANES + "".join(f"{name},1,1,0,0,1\n" for name in ids[1::2] + ids[::2])
    assert [row["id"] for row in appulse.rows("pc", "-", "--sort", "id", stdin=table)] == ids


def test_further_columns_settle_ties_in_every_format(appulse):
    table = PLANES + "a,1,1,1,0,1\nb,1,1,0,0,1\nc,1,1,1,0,1\n"
    words = "pc", "-", "--sort=-PC, -id"
    assert [row["id"] for row in appulse.rows(*words, stdin=table)] == list("bca")
    assert [
        row["id"] for row in json.loads(appulse.run(*words, "--format=json", stdin=table).stdout)
    ] == list("bca")
    header, a, b, c = appulse.run("pc", "-", stdin=table).stdout.splitlines()
    assert appulse.run(*words, stdin=table).stdout.splitlines() == [header, b, c, a]


def test_other_files_keep_their_order(appulse, tmp_path):
    words = *COLLIDE[:-1], "--merge", "--final"
    appulse.rows(*words, tmp_path / "plain")
    appulse.rows(*words, tmp_path / "sorted", "--sort", "-time")
    assert (tmp_path / "plain").read_text() == (tmp_path / "sorted").read_text()


@pytest.mark.parametrize("name", ["risk", "", "-", "pc,", "x" * 500])
def test_a_wrong_name_is_wrong_usage_that_lists_the_columns(appulse, tmp_path, name):
    done = appulse.run("pc", EXAMPLES / "planes.csv", "--sort", name, "-o", tmp_path / "out")
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert "they have id, pc, pc_lo, pc_hi, warnings\n" in done.stderr


def test_a_column_may_not_come_twice(appulse):
    done = appulse.run("pc", EXAMPLES / "planes.csv", "--sort", "pc,-pc")
    assert done.returncode == 2 and "--sort names pc twice" in done.stderr
