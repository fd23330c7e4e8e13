"""Users' text stays text, and an output file appears whole or not at all."""

import calendar
import csv
import json
import re
import resource
import signal
import subprocess
import time

import pytest

HEADER = "id,sigma_x,sigma_y,x,y,hbr\n"
ROWS = "a,1,1,0,0,1\n" * 20_000


def table_of(ids):
    return HEADER + "".join('"{}",1,1,0,0,1\n'.format(text.replace('"', '""')) for text in ids)


def test_csv_starts_no_formula(appulse):
    formulas, plain = ["=1+1", "@SUM(A1)", "+A1", "-2+3"], ["-5", 'a "b", c', "two\nlines"]
    rows = appulse.rows("pc", "-", stdin=table_of(formulas + plain))
    assert [row["id"] for row in rows] == [f"'{text}" for text in formulas] + plain


def test_csv_starts_no_formula_where_semicolons_split_cells(appulse):
    rows = appulse.rows("pc", "-", stdin=table_of(["a;=1+1", "a;b"]))
    assert [row["id"] for row in rows] == ["a;'=1+1", "a;b"]


def test_json_is_valid_for_any_text(appulse):
    ids = ['"}]', "back\\slash", "bell\a", "two\nlines", "Ørsted \N{SATELLITE}"]
    assert [
        row["id"]
        for row in json.loads(appulse.run("pc", "-", "--format", "json", stdin=table_of(ids)).stdout)
    ] == ids
    assert json.loads(appulse.run("pc", "-", "--format", "json", stdin=HEADER).stdout) == []


def test_a_terminal_gets_no_control_characters(appulse):
    done = appulse.run("pc", "-", stdin=table_of(["\x1b[2Jx"]) + "b,\x1b[2J,1,0,0,1\n")
    assert "[2Jx" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr


@pytest.fixture
def older(tmp_path):
    """An output file that must stay as it is, with nothing left beside it."""
    path = tmp_path / "out.csv"
    path.write_text("older")
    yield path
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "older"


def test_output_goes_to_the_file(appulse, tmp_path):
    done = appulse.run("pc", "-", "--format", "csv", "-o", tmp_path / "out.csv", stdin=HEADER + ROWS)
    assert (done.returncode, done.stdout) == (0, "")
    assert len(list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))) == 20_000


def test_a_refused_input_leaves_the_older_file(appulse, older):
    assert appulse.run("pc", "no-such-file", "-o", older).returncode == 1


def test_a_full_disk(appulse, older):
    def little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    command = [appulse.path, "pc", "-", "-o", older]
    done = subprocess.run(
        command, input=HEADER + ROWS, text=True, capture_output=True, preexec_fn=little_room
    )
    assert done.returncode == 1
    assert "out.csv: cannot write" in done.stderr


def test_an_interrupt(appulse, older):
    with subprocess.Popen(
        [appulse.path, "pc", "-", "-o", older], stdin=subprocess.PIPE, text=True
    ) as process:
        process.stdin.write(HEADER + ROWS * 10)
        process.stdin.flush()
        while len(list(older.parent.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.terminate()
        assert process.wait() == -signal.SIGTERM


def test_a_closed_pipe(appulse, tmp_path):
    (tmp_path / "in.csv").write_text(HEADER + ROWS)
    with subprocess.Popen([appulse.path, "pc", tmp_path / "in.csv"], stdout=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.wait() != 0


def test_output_is_the_long_form_of_o(appulse, tmp_path):
    table = table_of(["a"])
    assert appulse.run("pc", "-", "--output", tmp_path / "out", stdin=table).stdout == ""
    assert (tmp_path / "out").read_text() == appulse.run("pc", "-", stdin=table).stdout
    assert appulse.run("pc", "-", "--output", tmp_path / "a", "-o", tmp_path / "b").returncode == 2
    (tmp_path / "in").write_text(table)
    assert appulse.run("pc", tmp_path / "in", "--output", tmp_path / "in").returncode == 2


@pytest.mark.parametrize(("name", "form"), [("x.csv", "csv"), ("X.JSON", "json")])
def test_a_name_that_promises_another_format_gets_the_table_and_a_warning(appulse, tmp_path, name, form):
    table = table_of(["a"])
    done = appulse.run("pc", "-", "-o", tmp_path / name, stdin=table)
    assert done.returncode == 0 and f"{name}: warning: " in done.stderr and f"--format {form} " in done.stderr
    assert (tmp_path / name).read_text() == appulse.run("pc", "-", stdin=table).stdout
    for chosen in "table", form:
        assert appulse.run("pc", "-", "-o", tmp_path / name, "--format", chosen, stdin=table).stderr == ""
    assert appulse.run("pc", "-", "-o", tmp_path / f"{name}.txt", stdin=table).stderr == ""


def test_quiet_drops_notes_and_warnings_and_nothing_else(appulse, tmp_path):
    words = "screen", appulse.root / "examples/catalog.3le", "--start", "2026-04-01", "--span", "1d"
    usual, quiet = appulse.run(*words), appulse.run(*words, "--quiet")
    assert "warning" in usual.stderr and "screening" in usual.stderr
    assert (quiet.returncode, quiet.stdout, quiet.stderr) == (0, usual.stdout, "")
    for more, status, said in (
        (("--primary", "90001,5"), 1, "no object 5"),
        (("-o", tmp_path / "missing/out"), 1, "cannot write"),
        (("--distance", "-1"), 2, "--distance must be"),
        (("--verbose",), 2, "do not go together"),
    ):
        done = appulse.run(*words, "--quiet", *more)
        assert done.returncode == status and said in done.stderr


def test_a_screen_can_start_now(appulse):
    before = int(time.time()) - 1  # the C library's clock may lag by a tick
    done = appulse.run("screen", appulse.root / "examples/catalog.3le", "--start", "now", "--span", "1min")
    start = calendar.timegm(time.strptime(done.stderr.split(" km, from ")[1][:19], "%Y-%m-%dT%H:%M:%S"))
    assert done.returncode == 0 and before <= start <= time.time()
    assert "recent epoch" not in done.stderr


def test_collide_can_start_now(appulse):
    orbits = "id,a,e,i,node,peri,M,radius\na,1,0,0,0,0,0,1e-9\n"
    done = appulse.run("collide", "-", "--mu", "sun", "--start", "now", "--span", "1d", stdin=orbits)
    start = float(re.search(r"from the epoch (\S+)", done.stderr)[1])
    assert done.returncode == 0 and start == pytest.approx(2440587.5 + time.time() / 86400, abs=0.01)


def test_gyr_is_a_thousand_myr(appulse):
    table = "period1 [Gyr],pass1 [Myr],period2 [yr],pass2 [yr],window [yr]\n2,1000,3e9,0,1\n"
    (row,) = appulse.rows("meet", "-", "--horizon", "4Gyr", stdin=table)
    assert (row["k"], row["l"], row["time"]) == ("1", "1", "3")
    assert appulse.rows("meet", "-", "--horizon", "2Gyr", stdin=table)[0]["k"] == "past-horizon"
