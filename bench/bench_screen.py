"""SGP4 and the screen beside the sgp4 package: the tables of docs/benchmarks/screen.md.

usage: bench_screen.py [--catalog FILE] [sgp4|week|threads|memory|primaries|growth|check ...]
"""

import argparse
import csv
import math
import random
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from harness import BUILD, SHARED, output, print_table
from sgp4.api import Satrec, SatrecArray, accelerated

WEEK_OF_STEPS = 7 * 24 * 20  # three minutes each
Catalog = list[list[str]]  # three lines for each object


class Run(NamedTuple):
    seconds: float
    megabytes: float
    approaches: int


def write(catalog: Catalog, path: Path) -> Path:
    path.write_text("".join(line + "\n" for lines in catalog for line in lines))
    return path


def screen(path: Path, span: str, *words: object, threads: int = 1) -> Run:
    """The whole command, from reading the file to writing CSV."""
    options = [
        "--span",
        span,
        "--threads",
        threads,
        "--format",
        "csv",
        "-o",
        path.with_suffix(".csv"),
        *words,
    ]
    start = time.perf_counter()
    peak = 0
    with subprocess.Popen(
        [BUILD / "appulse", "screen", path, *map(str, options)], stderr=subprocess.DEVNULL
    ) as run:
        # A child's own account of its peak starts from its parent's, so watch it instead.
        while run.poll() is None:
            status = Path(f"/proc/{run.pid}/status").read_text().partition("VmHWM:")[2]
            peak = int(status.split()[0]) if status else peak
            time.sleep(0.005)
    seconds = time.perf_counter() - start
    assert run.returncode == 0
    with path.with_suffix(".csv").open() as rows:
        return Run(seconds, peak * 1024 / 1e6, sum(1 for _ in rows) - 1)


def peer_seconds(catalog: Catalog, steps: int) -> float:
    """The package's compiled array path, in pieces that stay in the cache. Reading is not timed."""
    assert accelerated
    satellites = [Satrec.twoline2rv(one, two) for _, one, two in catalog]
    epochs = sorted(satellite.jdsatepoch for satellite in satellites)
    days, fractions = np.full(steps, epochs[len(epochs) // 2]), np.arange(steps) / 480
    arrays = [SatrecArray(satellites[i : i + 4]) for i in range(0, len(satellites), 4)]
    start = time.perf_counter()
    for array in arrays:
        array.sgp4(days, fractions)
    return time.perf_counter() - start


def sgp4(catalog: Catalog, folder: Path) -> None:
    deep = [lines for lines in catalog if float(lines[2][52:63]) < 6.4]
    near = [lines for lines in catalog if float(lines[2][52:63]) >= 6.4]
    rows = []
    for name, objects in ("whole catalogue", catalog), ("near Earth", near), ("deep space", deep):
        sample = objects[:: max(1, len(objects) // 200)]
        path = write(sample, folder / "sample.3le")
        peer = min(peer_seconds(sample, WEEK_OF_STEPS) for _ in range(3)) * 1e9 / len(sample) / WEEK_OF_STEPS
        ours = [float(line) for line in output(BUILD / "bench/bench_sgp4", path, WEEK_OF_STEPS, 3).split()]
        cells = [f"{each:.1f} ({peer / each:.1f})" for each in ours]
        rows.append([name, f"{peer:.0f}", *(cells + ["-", "-"])[:3]])
    print_table(
        "Nanoseconds a state (times as fast)", ["objects", "sgp4", "baseline", "AVX2", "AVX-512"], rows
    )


def week(catalog: Catalog, folder: Path) -> None:
    sample = catalog[::8]  # timed before and after, and scaled up
    before = peer_seconds(sample, WEEK_OF_STEPS)
    ours = screen(write(catalog, folder / "all.3le"), "7d")
    peer = min(before, peer_seconds(sample, WEEK_OF_STEPS)) * len(catalog) / len(sample)
    row = [
        f"{ours.seconds:.1f}",
        f"{peer:.1f}",
        f"{peer / ours.seconds:.2f}",
        ours.approaches,
        f"{ours.megabytes:.0f}",
    ]
    print_table(
        "Seven days, 5 km, one core", ["screen, s", "sgp4 alone, s", "ratio", "approaches", "MB"], [row]
    )


def threads(catalog: Catalog, folder: Path) -> None:
    path = write(catalog, folder / "all.3le")
    rounds = [[screen(path, "7d", threads=count).seconds for count in (1, 2)] for _ in range(2)]
    rows = [[f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"] for one, two in rounds]
    print_table("Seven days, 5 km", ["one thread, s", "two threads, s", "ratio"], rows)


def memory(catalog: Catalog, folder: Path) -> None:
    path = write(catalog, folder / "all.3le")
    runs = {span: screen(path, span, "--distance", "100m", threads=2) for span in ("6h", "1d", "7d")}
    rows = [[span, run.approaches, f"{run.megabytes:.0f}"] for span, run in runs.items()]
    print_table("Peak memory at 100 m, where results are few", ["span", "approaches", "MB"], rows)


def primaries(catalog: Catalog, folder: Path) -> None:
    path = write(catalog, folder / "all.3le")
    whole = screen(path, "7d")
    rows = [["none: all pairs", len(catalog), whole.approaches, f"{whole.seconds:.1f}", "100%"]]
    for name in "ISS (ZARYA)", "SENTINEL", "ONEWEB", "STARLINK":
        ids = [one[2:7] for title, one, _ in catalog if title.removeprefix("0 ").startswith(name)]
        run = screen(path, "7d", "--primary", ",".join(ids))
        rows.append(
            [name, len(ids), run.approaches, f"{run.seconds:.1f}", f"{run.seconds / whole.seconds:.0%}"]
        )
    print_table(
        "Fleets, seven days, one core", ["primaries", "objects", "approaches", "s", "share of the time"], rows
    )


def multiplied(catalog: Catalog, copies: int) -> Catalog:
    """A copy keeps its original's size, shape, tilt and drag, and gets new angles and a new number."""
    draw = random.Random(1)
    result = []
    for i, (name, one, two) in enumerate(catalog * copies):
        number = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"[i // 10000] + f"{i % 10000:04}"
        node, perigee, anomaly = (f"{draw.uniform(0, 359.9999):8.4f}" for _ in range(3))
        second = f"2 {number}{two[7:17]}{node}{two[25:34]}{perigee} {anomaly}{two[51:68]}"
        result.append([name, f"1 {number}{one[7:68]}", second])
    return result


def growth(catalog: Catalog, folder: Path) -> None:
    runs = {
        copies: screen(write(multiplied(catalog, copies), folder / "many.3le"), "6h")
        for copies in (1, 2, 5, 10)
    }
    rows = []
    for copies, run in runs.items():
        ratio = run.seconds / runs[1].seconds
        power = f"{math.log(ratio, copies):.2f}" if copies > 1 else "-"
        rows.append(
            [
                copies * len(catalog),
                run.approaches,
                f"{run.seconds:.1f}",
                f"{ratio:.1f}",
                power,
                f"{run.megabytes:.0f}",
            ]
        )
    print_table(
        "Six hours, 5 km, one core", ["objects", "approaches", "s", "ratio", "as a power", "MB"], rows
    )


def check(catalog: Catalog, folder: Path) -> None:
    """The cost of checking the plane, and what is overlooked beside `pc`, which checks every message."""
    path, rows = write(catalog, folder / "all.3le"), []
    for sigma in "20,200,30", "200,2000,300", "10,3000,10", "100,10000,100":
        words = ["--hbr", 20, "--sigma", sigma]
        ratios = [
            screen(path, "6h", *words).seconds / screen(path, "6h", *words, "--no-check").seconds
            for _ in range(7)
        ]
        screen(path, "6h", *words, "--write-cdm", folder / sigma)
        screened = csv.DictReader(path.with_suffix(".csv").read_text().splitlines())
        found = {(row["id1"], row["id2"], row["tca"]) for row in screened if "invalid" in row["warnings"]}
        assessed = csv.DictReader(
            output(BUILD / "appulse", "pc", folder / sigma, "--format", "csv").splitlines()
        )
        failed = {
            (row["id1"], row["id2"], row["tca"]): float(row["risk"]) for row in assessed if row["pc_long"]
        }
        overlooked = [risk for key, risk in failed.items() if key not in found]
        rows.append(
            [
                sigma,
                f"{sorted(ratios)[3]:.1f}",
                len(failed),
                len(overlooked),
                f"{max(overlooked, default=0):.0e}",
            ]
        )
    header = ["`--sigma`", "Time over `--no-check`", "Planes that fail", "Overlooked", "Their highest risk"]
    print_table("Six hours, 5 km, one core", header, rows)


TABLES: dict[str, Callable[[Catalog, Path], None]] = {
    table.__name__: table for table in (sgp4, week, threads, memory, primaries, growth, check)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--catalog", type=Path, default=SHARED / "public/catalog/spacetrack_2022-01-22.3le")
    parser.add_argument("tables", nargs="*", metavar="TABLE")
    args = parser.parse_args()
    text = args.catalog.read_text().splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        for table in args.tables or TABLES:
            TABLES[table]([text[i : i + 3] for i in range(0, len(text), 3)], Path(scratch))
