"""The example message, changed and rewritten in other syntaxes."""

import csv
import io
import json
import re
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
KVN = (EXAMPLES / "conjunction.cdm").read_text()
XML = (EXAMPLES / "conjunction.xml").read_text()
RTN = ["R", "T", "N", "RDOT", "TDOT", "NDOT"]
LOWER = [(i, j) for i in range(6) for j in range(i + 1)]  # a covariance's terms, in the order of its keys


def changed(text=KVN, side=None, **values):
    """Sets keys, in one object's section or everywhere. None removes a key's line."""
    parts = re.split(r"(?m)^(?=OBJECT +=)", text)
    for index in [side] if side else range(len(parts)):
        for key, value in values.items():
            line = "" if value is None else f"{key} = {value}\n"
            parts[index] = re.sub(rf"(?m)^{key} *=.*\n", lambda _, line=line: line, parts[index])
    return "".join(parts)


def value_of(key, side, text=KVN):
    return float(re.findall(rf"(?m)^{key} *= (\S+)", text)[side - 1])


def flat(text=KVN):
    """One record with Space-Track's keys."""
    record, prefix = {}, ""
    for key, value, unit in re.findall(r"(?m)^(\w+) *= (.*?)(?: \[(.*)\])?$", text):
        prefix = f"SAT{value[-1]}_" if key == "OBJECT" else prefix
        record[prefix + key] = value
        if unit:
            record[f"{prefix}{key}_UNIT"] = unit
    for side, radius in ((1, 6), (2, 4)):
        record[f"SAT{side}_COMMENT_EXCLUSION_VOLUME_RADIUS"] = f"Exclusion Volume Radius = {radius} [m]"
    return record


def as_json(*records):
    return json.dumps(records, indent=1)


def as_csv(*records, delimiter=","):
    out = io.StringIO()
    writer = csv.DictWriter(out, records[0], delimiter=delimiter, lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return out.getvalue()
