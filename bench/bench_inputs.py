"""Time and memory of each reader, on a large input and on ten times as much."""

import gzip
import json
import os
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import BUILD, ROOT, print_table

Maker = Callable[[int], str | bytes]
SEEDS, EXAMPLES = ROOT / "tests/fuzz/seeds", ROOT / "examples"
REPEATS = 5
PLANE = "id,sigma_x,sigma_y,x,y,hbr\n"

PC, MEET, AIRY = ["pc", "-"], ["meet", "-"], ["airy", "-"]
MOID = ["moid", "-", "--threads", "1"]
# These two stop once all is read: there is no such body, and no such primary.
ORBITS = [*MOID, "--against", "nobody"]
ELEMENTS = ["screen", "-", "--primary", "0"]


def copies(path: Path) -> Maker:
    return lambda count: path.read_text() * count


def rows(path: Path, line: int = 1, numbered: str = "", heading: int = 1) -> Maker:
    """The heading, then one line again and again, with a running number in place of the text `numbered`."""
    lines = path.read_text().splitlines(keepends=True)
    head, row = "".join(lines[:heading]), lines[line]
    if not numbered:
        return lambda count: head + row * count
    return lambda count: head + "".join(row.replace(numbered, f"{i:<{len(numbered)}}") for i in range(count))


def listed(path: Path, opening: str = "[", numbered: str = "") -> Maker:
    """JSON with the one item of the list at `opening` again and again, numbered as in `rows`."""
    head, rest = path.read_text().split(opening, 1)
    end = json.JSONDecoder().raw_decode("[" + rest)[1] - 2
    item, tail = rest[:end], rest[end:]

    def make(count: int) -> str:
        items = (item.replace(numbered, str(i + 1)) if numbered else item for i in range(count))
        return head + opening + ",\n".join(items) + tail

    return make


def packed(path: Path) -> Maker:
    return lambda count: gzip.compress(path.read_bytes() * count, compresslevel=1)


def primaries(count: int) -> str:
    return "90001\n" * count


# The name, what is counted, the smaller count, the input, the command, and its exit status.
CASES: list[tuple[str, str, int, Maker, list[str], int]] = [
    ("CDM, KVN", "messages", 1000, copies(EXAMPLES / "conjunction.cdm"), PC, 0),
    ("CDM, XML", "messages", 1000, copies(EXAMPLES / "conjunction.xml"), PC, 0),
    ("CDM, JSON", "messages", 1000, copies(SEEDS / "message.json"), PC, 0),
    ("CDM, CSV", "messages", 1000, rows(SEEDS / "message.csv"), PC, 0),
    ("CDM, KVN with gzip", "messages", 1000, packed(EXAMPLES / "conjunction.cdm"), PC, 0),
    ("CDM, in mails", "messages", 1000, copies(SEEDS / "message.mail.txt"), PC, 0),
    ("CDM, JSON in a wrapper", "messages", 1000, listed(SEEDS / "message.wrapped.json"), PC, 0),
    ("Table of states", "rows", 1000, rows(SEEDS / "message.states.csv"), PC, 0),
    ("Table for pc", "rows", 100_000, rows(EXAMPLES / "planes.csv"), PC, 0),
    ("Table for meet", "rows", 20_000, rows(EXAMPLES / "timetables.csv"), MEET, 0),
    ("Table for moid", "rows", 10_000, rows(EXAMPLES / "orbit-pairs.csv"), MOID, 0),
    ("Orbit table", "bodies", 100_000, rows(EXAMPLES / "disc.csv", numbered="b1"), ORBITS, 1),
    ("JPL export", "bodies", 40_000, rows(SEEDS / "jpl.csv", 2, "2001 AB"), ORBITS, 1),
    ("MPCORB", "bodies", 40_000, rows(SEEDS / "mpc.txt", 4, "(7) Test"), ORBITS, 1),
    ("JPL's ELEMENTS", "bodies", 40_000, rows(SEEDS / "orbit.unnum.txt", 2, "2030 AB", 2), ORBITS, 1),
    ("SBDB, JSON", "bodies", 40_000, listed(SEEDS / "orbit.query.json", '"data": [', "9999"), ORBITS, 1),
    ("MPC, JSON", "bodies", 40_000, listed(SEEDS / "orbit.extended.json", "[", "9999"), ORBITS, 1),
    ("3LE", "sets", 32_000, lambda count: copies(EXAMPLES / "catalog.3le")(count // 8), ELEMENTS, 1),
    ("OMM, KVN", "sets", 30_000, copies(SEEDS / "omm.kvn"), ELEMENTS, 1),
    ("OMM, XML", "sets", 10_000, copies(SEEDS / "omm.xml"), ELEMENTS, 1),
    ("OMM, JSON", "sets", 10_000, copies(SEEDS / "omm.json"), ELEMENTS, 1),
    ("OMM, CSV", "sets", 30_000, rows(SEEDS / "omm.csv"), ELEMENTS, 1),
    ("TLE lines in JSON", "sets", 10_000, listed(SEEDS / "omm.lines.json"), ELEMENTS, 1),
    (
        "`--primary`",
        "ids",
        300_000,
        primaries,
        ["screen", str(EXAMPLES / "catalog.3le"), "--span", "1h", "--threads", "1", "--primary", "-"],
        0,
    ),
    ("Numbers for airy", "lines", 5000, lambda count: "1.5\n" * count, AIRY, 0),
    (
        "Lines near the limit",
        "rows",
        5,
        lambda count: PLANE + ("a" * 1_000_000 + ",1,1,0,0,1\n") * count,
        PC,
        0,
    ),
    ("Stray quotes", "rows", 10_000, lambda count: PLANE + '"a,1,1,0,0,1\n' * count, PC, 1),
    ("Empty XML documents", "documents", 10_000, lambda count: "<a/>" * count, PC, 1),
    ("One endless line", "MB", 20, lambda count: "a" * 1_000_000 * count, AIRY, 1),
    ("Endless nesting", "MB", 2, lambda count: '{"a":' * 200_000 * count, PC, 1),
]


def measure(path: Path, words: list[str], status: int) -> tuple[float, float]:
    """CPU seconds and the peak of resident megabytes. A child of Python would inherit Python's peak."""
    peak = path.with_suffix(".peak")
    command = ["time", "-q", "-f", "%M", "-o", str(peak), str(BUILD / "appulse"), *words, "--format", "csv"]
    with path.open() as file:
        process = subprocess.Popen(command, stdin=file, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(ending)
    if process.returncode != status:
        raise SystemExit(f"{' '.join(words)} ended with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime, int(peak.read_text()) / 1024


def main() -> None:
    table = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        for name, what, count, make, words, status in CASES:
            runs = []
            for size in (count, 10 * count):
                content = make(size)
                path.write_bytes(content.encode() if isinstance(content, str) else content)
                runs.append(min(measure(path, words, status) for _ in range(REPEATS)))
            (seconds, memory), (more_seconds, more_memory) = runs
            times = [f"{seconds:.3f}", f"{more_seconds:.3f}", f"{more_seconds / seconds:.1f}"]
            table.append([name, f"{count:,} {what}", *times, f"{memory:.0f}", f"{more_memory:.0f}"])
    header = ["Input", "n", "s at n", "s at 10 n", "Ratio", "MiB at n", "MiB at 10 n"]
    print_table("Growth with the input", header, table)


if __name__ == "__main__":
    main()
