"""Files that the release wrote open whole, with the same values. See record.py."""

import csv
from decimal import Decimal, InvalidOperation

import pytest
from command_surface import RECORDED, run

FILES = RECORDED / "files"
# Relative: angles pass through radians, and a C library's functions vary in the last place.
TOLERANCE = Decimal("1e-12")
# The release rounded each position to a double before it took their difference, which cost up to a nanometre.
FROM_POSITIONS = Decimal("1e-9")


def same(old, new, tolerance):
    """Numbers are taken as decimals, since a probability may be below the range of a float."""
    try:
        return old == new or abs(Decimal(new) - Decimal(old)) <= tolerance * abs(Decimal(old))
    except InvalidOperation:
        return False


def assert_same(done, name, columns=None, tolerance=TOLERANCE):
    """A run's CSV holds the rows of a recorded file, in the columns given or else in all of them."""
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    released, today = (list(csv.DictReader(text.splitlines())) for text in (text_of(name), done.stdout))
    assert len(today) == len(released) > 0
    for old, new in zip(released, today, strict=True):
        for column in columns or old:
            assert same(old[column], new[column], tolerance), column


def text_of(name):
    return (FILES / name).read_text()


@pytest.mark.parametrize("name, centre", [("final-plain.csv", "1"), ("final-units.csv", "sun")])
def test_a_final_table_is_carried_forward(appulse, name, centre):
    line = f"collide {name} --mu {centre} --span 1e-30 --merge --final - -o /dev/null"
    assert_same(run(appulse.path, line, FILES), name)


@pytest.mark.parametrize("name", ["planes.csv", "balls.csv", "messages.csv"])
def test_the_results_of_pc_are_a_table_of_cases(appulse, name):
    assert_same(run(appulse.path, f"pc {name} --format csv", FILES), name, ["id", "pc"])


def test_the_results_of_airy_are_a_table_of_arguments(appulse):
    done = run(appulse.path, "airy - --digits 30 --format csv", stdin=text_of("airy.csv"))
    assert done.returncode == 0, done.stderr
    assert [row[:2] for row in csv.reader(done.stdout.splitlines())] == [
        row.split(",") for row in text_of("airy.csv").splitlines()
    ]


def test_written_messages_read_as_they_did(appulse):
    done = run(appulse.path, "pc messages --format csv", FILES)
    columns = "id id1 id2 tca speed_m_s name1 name2 stated_pc hbr hbr_source sigma_x sigma_y"
    assert_same(done, "messages.csv", columns.split())
    assert_same(done, "messages.csv", ["pc", "miss_m", "x", "y"], FROM_POSITIONS)
