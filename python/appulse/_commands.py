"""The commands that read files. Each option is the flag of the same name, and each field is a column."""

import os
import re
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _catalogs, _job, _tables
from ._catalogs import Catalog
from ._errors import Errors, check_policy, settle, warn
from ._inputs import Input, Inputs, Source, is_one_input, sources_of
from ._probability import Method, Region
from ._progress import Progress
from ._tables import Rows

Length: TypeAlias = float | str
Duration: TypeAlias = float | str | timedelta | np.timedelta64
Instant: TypeAlias = str | date | np.datetime64
Centre: TypeAlias = Literal["sun", "earth"] | float
Place: TypeAlias = str | os.PathLike[str]

NUMBERS = re.compile(r"[\d,; ]+")


class Merger(NamedTuple):
    """The events in order of contact, and the orbits that remain, from which another run can carry on."""

    events: Rows
    final: Rows


def _warn_against_pc(rows: Rows) -> None:
    """Says how many rows have a `pc` that does not apply."""
    for code in "short-model-invalid", "covariance-unusable":
        if count := sum(code in codes for codes in rows["warnings"].tolist()):
            warn(f"{code} in {count} of {len(rows)} rows: act on risk, not on pc")


def _radii(radii: Any, number: int) -> Source:
    """What --radii names: a file, or the input `number` in memory."""
    if isinstance(radii, Mapping) and not any(np.ndim(radius) for radius in radii.values()):
        radii = {"id": [str(key) for key in radii], "radius": list(radii.values())}
    return sources_of(radii, number)[0]


def assess(
    inputs: Inputs,
    *,
    hbr: Length | None = None,
    radii: Mapping[int | str, float] | Input | None = None,
    model: Literal["short", "instant", "long", "mc"] | None = None,
    method: Method | Literal["serra"] | None = None,
    region: Region | None = None,
    threshold: float | None = None,
    maximum: bool = False,
    gradient: bool = False,
    combine: bool = False,
    check: bool = True,
    density_correlation: bool = False,
    interval: Duration | tuple[Duration, Duration] | None = None,
    mu: float | None = None,
    trials: int | None = None,
    seed: int | None = None,
    confidence: float | None = None,
    report: Place | None = None,
    threads: int | None = None,
    errors: Errors = "raise",
    progress: Progress = True,
) -> Rows:
    """Assesses conjunction data messages, as `appulse pc` does. Gives a row for each.

    For a message, `risk` is the value to act on, and `risk_basis` says what it rests on. `pc` is that of the
    model asked for, even where the model fails or a covariance is unusable.
    `log_pc` is the natural logarithm of `pc`, also where that is too small for a float.

    Args:
        inputs: Files, folders, text, open files or tables; one or several.
        hbr: The combined hard-body radius, in place of the messages' own: metres, or text such as "0.02km".
            With "area", each object's radius is that of a disc of its AREA_PC.
        radii: The radii of the objects whose sizes are known: a dict from designator to metres, or a file or
            table with the columns `id` and `radius`. The id "*" stands for objects that have no other.
        model: The encounter plane, overlap at one instant, the long-encounter estimate, or a Monte Carlo.
        method: Forces a proved method, or runs the published recurrence.
        region: The disc, or the square around it.
        threshold: Adds `verdict`: whether the risk is above this, below it, or undecided.
        maximum: Adds the largest probability over a scaling of the covariance, and a proved bound on it.
        gradient: Adds the derivatives of the probability.
        combine: Gives instead the probability of a hit in any event, by the newest message of each.
        check: Whether to check that the plane model holds for each message.
        density_correlation: Allows for the error in the atmosphere's density that both objects share.
        interval: Seconds each side of TCA, or a start and an end; for "long", "mc" and the check.
        mu: The central body's GM in km^3/s^2, when it is not the Earth.
        trials, seed, confidence: For "mc".
        report: An HTML file in which to draw the results.
        threads: By default, every core.
        errors: For a bad record, "raise" an InputError after doing the others, or "warn" and leave it out.
        progress: Whether a long run shows a bar in a terminal or a notebook; or a function to call with the
            stage and the share of it that is done. An exception from the function cancels the run.
    """
    options: dict[str, Any] = dict(hbr=hbr, model=model, method=method, region=region, threshold=threshold)
    options.update(max=bool(maximum), gradient=bool(gradient), combine=bool(combine), no_check=not check)
    options.update(interval=interval, mu=mu, trials=trials, seed=seed, confidence=confidence, threads=threads)
    options.update(density_correlation=bool(density_correlation))
    check_policy(errors)
    ids = () if combine else ("id",)
    sources = sources_of(inputs)
    sizes = None if radii is None else _radii(radii, len(sources) + 1)
    options.update(report=report, radii=sizes.name if sizes else None)
    side = sizes if sizes and sizes.content is not None else None
    (rows,), refusals = _job.run("pc", sources, options, progress, side=side, ids=ids)
    if not combine:
        _warn_against_pc(rows)
    return settle(rows, refusals, errors)


def _fleet(primary: Any, number: int) -> Source:
    """What --primary names: catalogue numbers, a file, or the input `number` in memory."""
    if isinstance(primary, int | np.integer) or (isinstance(primary, str) and NUMBERS.fullmatch(primary)):
        return Source(str(primary))
    if not is_one_input(primary):
        primary = list(primary)
        if not _catalogs.holds_sets(primary):
            primary = "".join(f"{_tables.spell(item)}\n" for item in primary) or "\n"
    inputs = _catalogs.as_inputs(primary)
    if len(inputs) > 1:
        raise ValueError("primary must be catalogue numbers, lines of TLEs or Satrecs, and not a mixture")
    return sources_of(inputs, number)[0]


def screen(
    catalog: Catalog,
    *,
    start: Instant | None = None,
    span: Duration | None = None,
    distance: Length | None = None,
    primary: int | Iterable[int | str] | Catalog | None = None,
    hbr: Length | None = None,
    sigma: tuple[Length, Length, Length] | None = None,
    check: bool = True,
    write_cdm: Place | None = None,
    report: Place | None = None,
    threads: int | None = None,
    errors: Errors = "raise",
    progress: Progress = True,
) -> Rows:
    """Finds every close approach in a catalogue of Earth satellites, as `appulse screen` does.

    Args:
        catalog: TLEs or OMMs, as files, text, open files, or tables with the OMM's keys for columns.
            Also a list of TLE lines, or of their pairs or triples; and the sgp4 package's Satrec, or a list.
        start: When the window opens, in UTC unless it has a time zone. By default a recent epoch.
        span: Its length: seconds, a timedelta, or text such as "6h". By default 7 days.
        distance: The largest miss to report: km, or text such as "500m". By default 5 km.
        primary: Screen only these against the rest: catalogue numbers, a file of them, or element sets in
            one of the forms of `catalog`.
        hbr, sigma: The combined radius and each object's R, T and N deviations in metres. They add `risk`,
            which is the value to act on, and `pc`.
        check: Whether to check the plane model for an approach at which it may fail.
        write_cdm: A folder in which to write a message for each approach.
        report: An HTML file in which to draw the results.
        threads: By default, every core.
        errors: For a bad record, "raise" an InputError after doing the others, or "warn" and leave it out.
        progress: Whether a long run shows a bar in a terminal or a notebook; or a function to call with the
            stage and the share of it that is done. An exception from the function cancels the run.
    """
    options: dict[str, Any] = dict(start=start, span=span, distance=distance, hbr=hbr, sigma=sigma)
    options.update(no_check=not check, write_cdm=write_cdm, report=report, threads=threads)
    check_policy(errors)
    sources = sources_of(_catalogs.as_inputs(catalog))
    fleet = None if primary is None else _fleet(primary, len(sources) + 1)
    options["primary"] = fleet.name if fleet else None
    side = fleet if fleet and fleet.content is not None else None
    (rows,), refusals = _job.run("screen", sources, options, progress, side=side)
    return settle(rows, refusals, errors)


def collide(
    orbits: Inputs,
    span: Duration,
    *,
    mu: Centre = "sun",
    start: float | Instant | None = None,
    distance: Length | None = None,
    all: bool = False,
    overlaps: Place | None = None,
    report: Place | None = None,
    threads: int | None = None,
    errors: Errors = "raise",
    progress: Progress = True,
) -> Rows:
    """Finds every collision among bodies on Kepler orbits, as `appulse collide` does.

    Args:
        orbits: Files, text, open files or tables, with the columns a, e, i, node, peri, M and radius, and
            angles in degrees; or JPL or MPC files. A table without `id` has its rows numbered from 0.
        span: How long to search: a number in the unit of `mu`, a timedelta, or text such as "1e6yr".
        mu: The Sun, with au and days; the Earth, with km and seconds; or GM in the table's own units.
        start: When to begin, on the axis of the epochs. By default the latest epoch, or 0.
        distance: Report passes this close, whatever the radii.
        all: Every pass, not only each pair's first.
        overlaps: A CSV file in which to list the pairs that are within reach at the start.
        report: An HTML file in which to draw the results.
        threads: By default, every core.
        errors: For a bad body, "raise" an InputError after doing the others, or "warn" and leave it out.
        progress: Whether a long run shows a bar in a terminal or a notebook; or a function to call with the
            stage and the share of it that is done. An exception from the function cancels the run.
    """
    options: dict[str, Any] = dict(span=span, mu=mu, start=start, distance=distance, all=bool(all))
    options.update(overlaps=overlaps, report=report, threads=threads)
    check_policy(errors)
    (rows,), refusals = _job.run("collide", sources_of(orbits), options, progress, ids=("id1", "id2"))
    return settle(rows, refusals, errors)


def merge(
    orbits: Inputs,
    span: Duration,
    *,
    mu: Centre = "sun",
    start: float | Instant | None = None,
    central_radius: Length | None = None,
    report: Place | None = None,
    threads: int | None = None,
    errors: Errors = "raise",
    progress: Progress = True,
) -> Merger:
    """Jumps from collision to collision, joining the two bodies each time, as `appulse collide --merge` does.

    The arguments are those of `collide`, and the table may have a column `mass`.

    Args:
        central_radius: What touches this sphere is removed. By default that of the Sun or the Earth.
    """
    options: dict[str, Any] = dict(span=span, mu=mu, start=start, central_radius=central_radius)
    options.update(merge=True, report=report, threads=threads)
    check_policy(errors)
    (events, final), refusals = _job.run(
        "collide",
        sources_of(orbits),
        options,
        progress,
        tables=("results", "final"),
        ids=("id", "id1", "id2"),
    )
    if refusals and len(final) == 0:  # such a table has bare names: "a", and not "a [au]"
        final.dtype.names = tuple(name.partition(" [")[0] for name in final.dtype.names or ())
    return settle(Merger(events, final), refusals, errors)


def moid_table(
    inputs: Inputs,
    *,
    against: str | int | None = None,
    all: bool = False,
    threads: int | None = None,
    errors: Errors = "raise",
    progress: Progress = True,
) -> Rows:
    """Finds the least distances between the orbits of files or tables, as `appulse moid` does.

    Args:
        inputs: Tables of pairs; or with `against`, what `collide` reads.
        against: "earth", for its orbit at each body's epoch; or the id of one of the bodies.
        all: A row for every local minimum.
        threads: By default, every core.
        errors: For a bad record, "raise" an InputError after doing the others, or "warn" and leave it out.
        progress: Whether a long run shows a bar in a terminal or a notebook; or a function to call with the
            stage and the share of it that is done. An exception from the function cancels the run.
    """
    check_policy(errors)
    options = dict(against=against, all=bool(all), threads=threads)
    (rows,), refusals = _job.run("moid", sources_of(inputs), options, progress, ids=("id",))
    return settle(rows, refusals, errors)
