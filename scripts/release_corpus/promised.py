"""What a release promises of a command's outcome: its status, its files, and its rows and columns in CSV."""

import csv
import io
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, DecimalException

TOLERANCE = Decimal("1e-7")  # of a number's logarithm, so that a corrected rounding is no difference
CONTEXT = Context(Emin=MIN_EMIN, Emax=MAX_EMAX)


def _agree(old: str, new: str) -> bool:
    try:
        a, b = Decimal(old), Decimal(new)
        log_a, log_b = CONTEXT.ln(a.copy_abs()), CONTEXT.ln(b.copy_abs())
        return (a < 0) == (b < 0) and abs(log_a - log_b) <= TOLERANCE * (1 + abs(log_a))
    except DecimalException:
        return False


def _table_breaks(old: bytes, new: bytes) -> Iterator[str]:
    csv.field_size_limit(1 << 30)
    before, after = (list(csv.reader(io.StringIO(text.decode(errors="replace")))) for text in (old, new))
    if len(before) != len(after):
        yield f"  {len(before)} lines became {len(after)}"
        return
    for number, (row, later) in enumerate(zip(before, after, strict=True), 1):
        if len(later) < len(row):
            yield f"  line {number} has fewer cells"
        for name, cell, later_cell in zip(before[0], row, later, strict=False):
            if name == "pc_long_error":  # a difference of two close estimates, with few digits of its own
                continue
            kept = name == "warnings" and set(cell.split(";")) <= {"", *later_cell.split(";")}
            if cell != later_cell and not kept and not _agree(cell, later_cell):
                yield f"  line {number}, {name}: {cell[:60]} became {later_cell[:60]}"


def breaks(command: str, old: dict[str, bytes], new: dict[str, bytes]) -> Iterator[str]:
    """New columns and new warnings may follow the old, and an input that was refused may now be read."""
    if old.get("exit status") == b"1" and new.get("exit status") == b"0":
        return
    if old.get("exit status") != new.get("exit status"):
        yield f"  the exit status {old.get('exit status')!r} became {new.get('exit status')!r}"
    elif old.keys() != new.keys():
        yield f"  only one program has: {', '.join(sorted(old.keys() ^ new.keys())[:4])}"
    elif "--format csv" in command and old["standard output"] != new["standard output"]:
        yield from _table_breaks(old["standard output"], new["standard output"])
