"""What a terminal shows, and that a pipe gets none of it (docs/terminal.md)."""

import contextlib
import fcntl
import os
import re
import struct
import subprocess
import termios
import unicodedata
from decimal import Decimal

import pytest
from support.messages import EXAMPLES, changed

CATALOG = EXAMPLES / "catalog.3le"
SCREEN = "screen", CATALOG, "--span", "1d"
ODDS = "--hbr", "20", "--sigma", "200,2000,300"
PLANES = "id,sigma_x,sigma_y,x,y,hbr\n"
NO_COVARIANCE = dict.fromkeys(("CR_R", "CT_R", "CT_T", "CN_R", "CN_T", "CN_N"), 0)


@contextlib.contextmanager
def started(appulse, words, width=80, stdin=subprocess.DEVNULL, **variables):
    """The process, with its output and its errors on a pseudo-terminal, and the other end of that."""
    ours, theirs = os.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
    environment = os.environ | {"COLUMNS": "", "TERM": "xterm", "NO_COLOR": "1"} | variables
    command = [appulse.path, *map(str, words)]
    with (
        subprocess.Popen(command, stdin=stdin, stdout=theirs, stderr=theirs, env=environment) as process,
        open(ours, "rb") as screen,
    ):
        os.close(theirs)
        try:
            yield process, screen
        finally:
            process.kill()


def visible(line):
    """What is left of a line once the progress bar is wiped."""
    return line.decode().removesuffix("\r\n").rpartition("\r\x1b[K")[2]


def shown(appulse, *words, status=0, **terminal):
    lines = []
    with started(appulse, words, **terminal) as (process, screen):
        with contextlib.suppress(OSError):  # how Linux says that the other end has closed
            while line := screen.readline():
                lines.append(visible(line))
        assert process.wait() == status, lines
    return lines


def results(lines):
    return [line for line in lines if not line.startswith("appulse: ")]


def table(lines):
    """The rows by heading, cut where the headings start. The key "" has the mark."""
    header, *rest = results(lines)
    starts = {"": 0} | {word[0]: word.start() for word in re.finditer(r"\S+", header)}
    ends = [*list(starts.values())[1:], None]
    body = rest[: rest.index("")] if "" in rest else rest[:-1]
    return [
        {name: line[start:end].strip() for (name, start), end in zip(starts.items(), ends, strict=True)}
        for line in body
    ]


def written(tmp_path, text):
    (tmp_path / "input").write_text(text)
    return tmp_path / "input"


@pytest.fixture
def messages(tmp_path):
    """One below a threshold of 1e-4, one undecided, and two above it."""
    far = changed(changed(MESSAGE_ID="FAR" * 20), 2, OBJECT_DESIGNATOR=7, CR_R=1e9, CT_T=1e9, CN_N=1e9)
    (tmp_path / "a.cdm").write_text(far)
    (tmp_path / "b.cdm").write_text(changed(changed(MESSAGE_ID="BLIND"), 2, **NO_COVARIANCE))
    for name in "curved.cdm", "conjunction.cdm":
        (tmp_path / name).write_text((EXAMPLES / name).read_text())
    return tmp_path


@pytest.mark.parametrize("width", [60, 72, 80, 100, 120, 200])
def test_every_command_fits(appulse, messages, width):
    for words in (
        ("pc", messages),
        ("pc", messages, "--threshold", "1e-4", "--max", "--gradient"),
        ("pc", messages, "--threshold", "1e-4", "--combine"),
        ("pc", messages / "curved.cdm", "--threshold", "1e-4", "--max"),
        ("pc", EXAMPLES / "planes.csv"),
        SCREEN,
        (*SCREEN, *ODDS),
        ("collide", EXAMPLES / "disc.csv", "--mu", "1", "--span", "1e6"),
        ("moid", EXAMPLES / "orbit-pairs.csv", "--all"),
        ("meet", EXAMPLES / "timetables.csv"),
    ):
        lines = results(shown(appulse, *words, width=width))
        assert len(lines) > 1 and max(map(len, lines)) <= width, lines


def test_the_highest_risk_is_first_and_marked(appulse, messages):
    lines = shown(appulse, "pc", messages, "--threshold", "1e-4")
    rows = table(lines)
    assert list(rows[0])[:5] == ["", "risk", "risk_basis", "id1", "id2"]
    exact = appulse.rows("pc", messages, "--threshold", "1e-4")
    exact.sort(key=lambda row: -float(row["risk"]))
    assert [float(row["risk"]) for row in rows] == [float(f"{float(row['risk']):.4g}") for row in exact]
    marks = {"above": "!", "undecided": "?", "below": ""}
    assert [row[""] for row in rows] == [marks[row["verdict"]] for row in exact]
    assert lines[-1] == f"4 cases: 2 above 0.0001 (!), 1 undecided (?); highest risk {rows[0]['risk']}"
    assert re.fullmatch(r"Not shown: \d+ columns. For all, add \| less -S or --format csv.", lines[-2])


def test_no_warning_is_lost_for_want_of_room(appulse, messages):
    lines = shown(appulse, "pc", messages)
    legend = dict(re.findall(r"(\w)=(\S+)", "\n".join(lines)))
    codes = [";".join(legend[letter] for letter in row["warn"]) for row in table(lines)]
    assert any(codes)
    assert codes == [row["warnings"] for row in appulse.rows("pc", messages, "--sort", "-risk")]


def test_a_wide_terminal_has_every_column_of_a_pipe(appulse, messages):
    lines = shown(appulse, "pc", messages, width=500)
    header, *rows = appulse.run("pc", messages).stdout.splitlines()
    assert set(header.split()) <= set(lines[0].split())
    assert {word for row in rows for word in row.split()} <= {word for line in lines for word in line.split()}
    assert not any(line.startswith("Not shown") for line in lines)


def test_probabilities_below_a_double_keep_their_order(appulse, tmp_path):
    path = written(tmp_path, PLANES + "".join(f"at{x},1,1,{x},0,1\n" for x in (300, 50, 2000, 0, 100)))
    rows = table(shown(appulse, "pc", path))
    assert [row["id"] for row in rows] == ["at0", "at50", "at100", "at300", "at2000"]
    assert 0 < Decimal(rows[-1]["pc"]) < Decimal("1e-800000")


def test_names_are_shortened_and_numbers_are_not(appulse, tmp_path):
    number = "1234567890" * 3
    ids = ["start" + "-" * 200 + "end", "衛星" * 40, number, "\x1b[2J"]
    path = written(tmp_path, PLANES + "".join(f"{name},1,1,{x},0,1\n" for x, name in enumerate(ids)))
    lines = shown(appulse, "pc", path, width=60)
    assert re.match(r"start-+~-+end  0.3935", lines[1]) and lines[3].startswith(number + " ")
    assert lines[4].startswith("?[2J ")
    before_pc = [line[: line.index(" 0.")] for line in lines[1:5]]
    widths = {sum(1 + (unicodedata.east_asian_width(c) == "W") for c in text) for text in before_pc}
    assert len(widths) == 1 and max(map(len, lines)) <= 60
    digits = appulse.rows("airy", "1", "--digits", "200")[0]["ai"]
    assert shown(appulse, "airy", "1", "--digits", "200") == ["x  ai", f"1  {digits}"]


def test_rows_of_a_table_keep_their_ids_among_messages(appulse):
    rows = table(shown(appulse, "pc", EXAMPLES / "planes.csv", EXAMPLES / "curved.cdm", width=60))
    assert {"thin", "ordinary", "far"} < {row["id"] for row in rows}


def test_a_screen_without_risk_has_the_closest_first_and_the_docked_last(appulse):
    lines = shown(appulse, *SCREEN, width=300)
    rows = table(lines)
    keys = [(bool(re.search("docked|same-elements", r["warnings"])), float(r["distance_km"])) for r in rows]
    together = sum(docked for docked, _ in keys)
    assert keys == sorted(keys) and 0 < together < len(rows) == len(appulse.rows(*SCREEN))
    least = rows[0]["distance_km"]
    assert (
        lines[-1] == f"{len(rows)} approaches, {together} of them docked or twins; least distance_km {least}"
    )
    assert sum("approaches" in line for line in lines) == 1


def test_a_screen_ends_with_its_summary_after_its_notes(appulse):
    lines = shown(appulse, *SCREEN, *ODDS)
    risks = [Decimal(row["risk"] or -1) for row in table(lines)]
    assert risks == sorted(risks, reverse=True) and risks[0] > 0
    assert "assumed sigma" in lines[-2] and lines[-1].startswith(f"{len(risks)} approaches")


def test_colour(appulse, messages):
    words = "pc", messages, "--threshold", "1e-4"
    plain, coloured = shown(appulse, *words), shown(appulse, *words, NO_COLOR="")
    assert "\x1b" not in "".join(plain)
    assert shown(appulse, *words, NO_COLOR="", TERM="dumb") == plain
    assert [re.sub(r"\x1b\[[\d;]+m", "", line) for line in coloured] == plain
    styles = {"!": "\x1b[1;31m{}\x1b[0m", "?": "\x1b[33m{}\x1b[0m", " ": "{}"}
    assert coloured[1:5] == [styles[line[0]].format(line) for line in plain[1:5]]


def test_one_message_is_wrapped_and_loses_no_word(appulse):
    words = "pc", EXAMPLES / "curved.cdm", "--threshold", "1e-4"
    lines = shown(appulse, *words, width=50)
    assert max(map(len, lines)) <= 50
    assert " ".join(lines).split() == appulse.run(*words).stdout.split()
    assert shown(appulse, *words, NO_COLOR="")[1].startswith("\x1b[1;31mVerdict         above")


def test_the_width_comes_from_columns_or_the_terminal_or_is_80(appulse, messages):
    usual = shown(appulse, "pc", messages, width=80)
    assert shown(appulse, "pc", messages, width=200, COLUMNS="80") == usual
    assert shown(appulse, "pc", messages, width=0) == usual
    assert shown(appulse, "pc", messages, width=80, COLUMNS="-3") == usual
    assert [row["risk"] for row in table(shown(appulse, "pc", messages, width=1))[:4]] == [
        row["risk"] for row in table(usual)
    ]


def test_other_formats_and_named_outputs_are_as_in_a_pipe(appulse, messages):
    for more in ("--format", "csv"), ("--format", "json"), ("-o", "/dev/stdout"):
        assert shown(appulse, "pc", messages, *more) == appulse.run("pc", messages, *more).stdout.splitlines()


def test_the_terminal_of_a_launcher_is_taken_for_a_pipe(appulse, messages):
    lines = shown(appulse, "pc", messages, OMPI_COMM_WORLD_RANK="0")
    assert lines == appulse.run("pc", messages).stdout.splitlines()


def test_a_long_result_shows_its_worst_rows_and_counts_all(appulse, tmp_path):
    misses = [n * 7919 % 5000 for n in range(5000)]
    path = written(tmp_path, PLANES + "".join(f"{x},1000,1000,{x},0,100\n" for x in misses))
    words = "pc", path, "--threshold", "1e-3"
    above = sum(row["verdict"] == "above" for row in appulse.rows(*words))
    lines = shown(appulse, *words)
    assert [int(row["id"]) for row in table(lines)] == list(range(1000))
    assert lines[-2].startswith("Not shown: 4000 rows")
    assert above > 1000 and lines[-1].startswith(f"5000 cases: {above} above 0.001")
    assert [int(row["id"]) for row in table(shown(appulse, *words, "--sort", "-id"))] == sorted(misses)[::-1]


def test_an_endless_input_says_why_nothing_is_shown(appulse):
    with started(appulse, ["pc", "-"], stdin=subprocess.PIPE) as (process, screen):
        process.stdin.write((PLANES + "a,1,1,0,0,1\n" * 100_000).encode())
        process.stdin.flush()
        assert "the 1000 rows of highest pc will be shown at the end" in visible(screen.readline())


def test_an_endless_result_in_order_of_time_streams(appulse, tmp_path):
    path = written(tmp_path, "id,a,e,i,node,peri,M,radius\nx,1,0,0,0,0,270,1e-3\ny,1,0,90,0,0,270,1e-3\n")
    words = "collide", path, "--mu", "1", "--span", "1e11", "--all", "--quiet", "--threads", "1"
    with started(appulse, words) as (_, screen):
        lines = [visible(screen.readline()) for _ in range(5002)]
    times = [float(row["time"]) for row in table(lines)]
    assert times == pytest.approx([(n + 0.5) * 3.141592653589793 for n in range(5000)], rel=1e-9)
    assert max(map(len, lines)) <= 80


@pytest.fixture
def decaying(tmp_path):
    """A screen that drops each of its twelve objects."""
    keys = "NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER"
    sets = "".join(f"{n},2026-03-01T00:00:00,16.3,1e-3,50,{25 * n},0,0,0.05\n" for n in range(1, 13))
    return "screen", written(tmp_path, f"{keys},MEAN_ANOMALY,BSTAR\n{sets}"), "--span", "1d"


def dropped(lines):
    return [int(found[1]) for line in lines if (found := re.search(r"warning: (\d+) is dropped", line))]


def test_repeated_warnings_are_counted(appulse, decaying):
    lines = shown(appulse, *decaying)
    assert dropped(lines) == [1, 2, 3]
    assert lines[-2:] == [
        'appulse: warning: 9 more of the kind "dropped"; --verbose lists them',
        "0 approaches",
    ]


def test_verbose_and_a_pipe_list_every_warning(appulse, decaying):
    for lines in shown(appulse, *decaying, "--verbose"), appulse.run(*decaying).stderr.splitlines():
        assert dropped(lines) == list(range(1, 13)) and "more of the kind" not in "".join(lines)


def test_a_dropped_primary_is_always_named(appulse, decaying):
    assert dropped(shown(appulse, *decaying, "--primary", "8,9,10,11")) == [1, 2, 3, 8, 9, 10, 11]


@pytest.mark.parametrize("more", [(), ("--quiet",)])
def test_every_refusal_is_named_and_the_summary_counts_them(appulse, tmp_path, more):
    path = written(tmp_path, PLANES + "bad,-1,1,0,0,1\n" * 20 + "good,1,1,0,0,1\n")
    lines = shown(appulse, "pc", path, *more, status=1)
    assert [line.split(":")[2] for line in lines[:20]] == [str(n) for n in range(2, 22)]
    assert lines[-1] == "1 case; 20 refusals; highest pc 0.3934693"
