"""Element sets as services, bulletins and joined downloads hold them."""

import base64
import csv
import io
import json

import pytest
from support.readers import CATALOG, READERS

LINES = CATALOG.read_text().splitlines()[1:]
SETS = [(LINES[i][2:], *LINES[i + 1 : i + 3]) for i in range(0, len(LINES), 3)]
A, B = (next(s for s in SETS if s[1][2:7] == number) for number in ("90004", "90006"))
WINDOW = "--start", "2026-03-01", "--span", "6h", "--distance", "1km", "--threads", 1, "--format", "csv"
OMM = {syntax: READERS[f"omm-{syntax}"].text for syntax in ("csv", "kvn", "json", "xml")}


def plain(*sets):
    return "".join(f"{line}\n" for lines in sets for line in lines)


def each(shape):
    return [shape(*A), shape(*B)]


def table(*rows, **dialect):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n", **dialect).writerows(rows)
    return out.getvalue()


def screen(appulse, text, *words):
    done = appulse.run("screen", "-", *WINDOW, *words, stdin=text)
    return done, list(csv.DictReader(io.StringIO(done.stdout)))


def assert_the_approach(rows, names=(A[0], B[0])):
    (row,) = rows
    assert float(row["distance_km"]) == pytest.approx(0.228506, abs=1e-6)
    assert (row["name1"], row["name2"]) == names


def of_lines(name, first, second):
    return {"name": name, "line1": first, "line2": second}


NAMED = {
    "one within another": json.dumps([of_lines(*A) | {"secondary": of_lines(*B)}]),
    "a list within one": json.dumps({"secondaries": [of_lines(*B)]} | of_lines(*A)),
    "two columns of cells": table(("name", "tle"), *each(lambda n, a, b: (n, f"{a}\n{b}"))),
    "name after the cell": table(("tle", "name"), *each(lambda n, a, b: (f"{a}\n{b}", n))),
    "cells with no header": table(*each(lambda n, a, b: (n, f"{a}\n{b}"))),
    "satnogs": json.dumps(each(lambda n, a, b: {"tle0": f"0 {n}", "tle1": a, "tle2": b}), indent=1),
    "space-track": json.dumps(
        each(lambda n, a, b: {"NORAD_CAT_ID": a[2:7], "OBJECT_NAME": n, "TLE_LINE1": a, "TLE_LINE2": b})
    ),
    "wrapper": json.dumps({"count": 2, "member": each(lambda n, a, b: {"name": n, "line1": a, "line2": b})}),
    "any order": json.dumps(each(lambda n, a, b: {"line2": b, "epoch": 1.7e9, "line1": a, "header": n})),
    "by number": json.dumps(dict(each(lambda n, a, b: (a[2:7], {"name": n, "line1": a, "line2": b})))),
    "other keys": json.dumps(each(lambda n, a, b: {"name": n, "first": a, "second": b})),
    "one string": "".join(each(lambda n, a, b: json.dumps({"info": {"satname": n}, "tle": f"{a}\r\n{b}"}))),
    "one text": json.dumps({"text": plain(A, B)}),
    "lists": json.dumps({"data": each(lambda n, a, b: {"tle": [a, b], "name": n})}, indent=1),
    "xml": "<xml>"
    + "".join(each("<item><TLE_LINE0>0 {}</TLE_LINE0><TLE_LINE1>{}</TLE_LINE1><L2>{}</L2></item>".format))
    + "</xml>",
    "csv": table(("TLE_LINE0", "TLE_LINE1", "TLE_LINE2"), A, B, quoting=csv.QUOTE_ALL),
    "semicolons": table(("Line 1", "Line 2", "Name"), *each(lambda n, a, b: (a, b, n)), delimiter=";"),
    "cell of lines": table(("id", "tle", "note"), *each(lambda n, a, b: (1, f"{n}\n{a}\n{b}", "x"))),
    "no header": table(A, B),
    "tabs": table(("object", "first", "second"), A, B, delimiter="\t"),
    "first quoted": f'{A[0]}\n"{A[1]}"\n"{A[2]}"\n' + plain(B),
    "all quoted": "A TLE for each\n" + "".join(f'"{line}",\n' for line in (*A, *B)),
    "fenced": f"```\n{plain(A, B)}```\n",
    "mail": "".join(f"> {line}\n" for line in (*A, *B)),
    "bulletins": "SB KEPS @ AMSAT  $ORB26060.N\n2Line Orbital Elements 26060.AMSAT\n\n"
    "1 AAAAAU 00  0  0 BBBBB.BBBBBBBB  .CCCCCCCC  00000-0  00000-0 0  DDDZ\n"
    "2 AAAAA EEE.EEEE FFF.FFFF GGGGGGG HHH.HHHH III.IIII JJ.JJJJJJJJKKKKKZ\n"
    f"{plain(A)}/EX\nSB KEPS @ ARL\nQST\n{plain(B)}\n"
    "The next bulletin will be sent on Tuesday at the usual time.\n73\nNNNN\n/EX\n",
}
NAMELESS = {
    "one column of cells": table(("tle",), *each(lambda n, a, b: (f"{a}\n{b}",))),
    "a list for each set": json.dumps({"tle1": A[1:], "tle2": B[1:]}),
    "two columns": table(("line1", "line2"), A[1:], B[1:]),
    "a pair to a row": table(
        ("id1", "tle1_line1", "tle1_line2", "tle2_line1", "tle2_line2"), (7, *A[1:], *B[1:])
    ),
    "beside a list": json.dumps({"data": [{"line1": A[1], "line2": A[2]}], "tle": f"{B[1]}\n{B[2]}"}),
    "unlike keys": json.dumps({"ours": {"line1": A[1], "line2": A[2]}, "theirs": {"l1": B[1], "l2": B[2]}}),
    "nested": json.dumps(each(lambda n, a, b: {"id": 7, "latest": {"line1": a, "line2": b}})),
}


@pytest.mark.parametrize("name", [*NAMED, *NAMELESS])
def test_lines_are_read_wherever_they_stand(appulse, name):
    done, rows = screen(appulse, (NAMED | NAMELESS)[name])
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    assert_the_approach(rows, (A[0], B[0]) if name in NAMED else ("", ""))


def test_a_wrapper_of_lines_may_be_of_any_length(appulse):
    for record in {"line1": A[1], "line2": A[2]}, {"tle": A[1:]}:
        done, _ = screen(appulse, json.dumps({"data": [record] * 8000}))
        assert done.returncode == 0 and "has 8000 element sets" in done.stderr


def test_a_whole_omm_is_preferred_to_the_lines_beside_it(appulse):
    record = json.loads(OMM["json"])[0]
    lines = {"TLE_LINE1": A[1], "TLE_LINE2": A[2]}
    for both in record | lines, lines | record:
        done, rows = screen(appulse, json.dumps([both, {"tle1": B[1], "tle2": B[2]}]), "--primary", 90901)
        assert done.returncode == 0 and "1 primary among 2 objects" in done.stderr and not rows


@pytest.mark.parametrize(
    ("record", "status", "words"),
    [
        (of_lines("C", None, None), 1, 'the TLE lines of "C" are empty'),
        ({"norad_cat_id": 5, "line1": "", "line2": ""}, 1, "the TLE lines of object 5 are empty"),
        ({"name": "C"}, 0, 'the record of "C" holds no elements'),
        ({"line1": A[1]}, 1, "line 2 of the element set is missing"),
        ({"line1": None, "line2": A[2]}, 1, "line 1 of the element set is missing"),
        ({"line1": "none", "line2": "none"}, 1, "this should be a line of a TLE"),
        ({"line1": " ".join(A[1].split()), "line2": A[2]}, 1, "fixed columns"),
        ({"line1": A[1], "line2": A[2], "MEAN_ELEMENT_THEORY": "SGP4-XP"}, 1, "is not what SGP4 takes"),
        ({"norad_cat_id": 5, "line1": SETS[0][1], "line2": SETS[0][2]}, 0, "NORAD_CAT_ID is 5, but the TLE"),
    ],
    ids=range(9),
)
def test_a_faulty_record_of_lines_is_named_and_the_rest_are_read(appulse, record, status, words):
    records = [record, *each(lambda n, a, b: {"name": n, "line1": a, "line2": b})]
    done, rows = screen(appulse, "\n" + "\n".join(map(json.dumps, records)))
    assert done.returncode == status and words in done.stderr and "input:2: " in done.stderr
    assert_the_approach(rows)


def test_sets_within_an_omm_are_read(appulse):
    record = json.loads(OMM["json"])[0]
    for inner in record | {"NORAD_CAT_ID": 5}, of_lines(*A), {"tle": A[1:]}, plain(A).splitlines():
        done, _ = screen(appulse, json.dumps(record | {"others": [inner]}))
        assert done.returncode == 0 and "screening 2 objects" in done.stderr, done.stderr


@pytest.mark.parametrize(
    ("inner", "status", "words"),
    [
        (of_lines(*A), 0, None),
        ({"mean_motion": 0.06}, 0, "holds no whole element set"),
        ({"mean_motion": 15, "norad_cat_id": 5}, 1, "EPOCH is missing"),
    ],
    ids=range(3),
)
def test_what_lies_within_a_set_may_be_no_other(appulse, inner, status, words):
    done, rows = screen(appulse, json.dumps([of_lines(*A) | {"more": inner}, of_lines(*B)]))
    assert done.returncode == status and (words in done.stderr if words else "warning" not in done.stderr)
    assert_the_approach(rows)


def test_a_set_beside_the_records_is_refused(appulse):
    done, _ = screen(appulse, json.dumps({"data": json.loads(OMM["json"]), "ours": plain(A)}))
    assert done.returncode == 1 and "OURS holds a TLE outside every record" in done.stderr


def test_lines_below_prose_in_kvn_are_no_remark(appulse):
    first, second = each("[Satellite]\nVERSION=1.1\nTYPE=0\nNAME={}\nTLE1={}\nTLE2={}\n".format)
    for text in first + second, OMM["kvn"] + second:
        assert screen(appulse, text)[0].returncode == 1


@pytest.mark.parametrize("count", [1, 200, 6000])
@pytest.mark.parametrize("column", [list, lambda cells: dict(enumerate(cells))], ids=["lists", "objects"])
def test_a_table_by_columns_is_named(appulse, column, count):
    for records in each(of_lines) * count, json.loads(OMM["json"])[:1] * 2 * count:
        done, _ = screen(appulse, json.dumps({key: column([r[key] for r in records]) for key in records[0]}))
        assert done.returncode == 1 and 'orient="records"' in done.stderr and done.stderr.count("\n") == 1


def test_an_encoded_attachment_is_refused(appulse):
    attachment = "--\nContent-Transfer-Encoding: base64\n\n" + base64.encodebytes(plain(B).encode()).decode()
    for text in attachment, attachment + "--\n" + plain(A), plain(A) + attachment:
        done, _ = screen(appulse, text)
        assert done.returncode == 1 and "encoded attachment" in done.stderr


STRAYS = {
    **OMM,
    "json on lines": json.dumps(json.loads(OMM["json"]), indent=1),
    "decimal commas": OMM["csv"].replace(",", ";").replace(".", ","),
    "verbose": "Satellite: AO-07\nInclination: 101.4991 deg\nMean motion:   12.53610824 rev/day\n",
    "squeezed": "".join(f"'{' '.join(line.split())}'\n" for line in SETS[0]),
    "reply": "No GP data found\n",
    "error": '{"error":"You must be logged in to complete this action"}\n',
    "page": "<html>\n<body>403</body>\n</html>\n",
}


@pytest.mark.parametrize("name", STRAYS)
def test_records_above_the_first_tle_are_no_title(appulse, name):
    done, rows = screen(appulse, STRAYS[name].rstrip() + "\n" + plain(A, B))
    assert done.returncode == 1 and done.stderr.count("standard input:") == 1, done.stderr
    assert_the_approach(rows)


def test_a_record_is_no_name(appulse):
    done, rows = screen(appulse, plain(A) + OMM["csv"].splitlines()[1] + "\n" + plain(B[1:]))
    assert done.returncode == 1 and "input:4: this is a damaged TLE or a record in another" in done.stderr
    assert_the_approach(rows, (A[0], ""))


def test_records_above_a_header_or_a_message_are_no_title(appulse):
    row = OMM["csv"].splitlines()[1] + "\n"
    for text in "Sorted\n" + row + OMM["csv"], OMM["csv"] + OMM["kvn"]:
        done, _ = screen(appulse, text)
        assert done.returncode == 1 and "input:2: this record stands above" in done.stderr
        assert "screening 1 object " in done.stderr


def test_titles_and_names_may_hold_numbers(appulse):
    title = "Mean motion: in revolutions a day\nFrom 10.0.0.1, 2026-03-01 06:00:00.250, v 1.2\n"
    name = "Cosmos 1234 r 2  7.4  2.4  0.0  5.5 v 10.5"
    done, rows = screen(appulse, title + plain((name, *A[1:]), B))
    assert done.returncode == 0 and "warning" not in done.stderr
    assert_the_approach(rows, (name, B[0]))


@pytest.mark.parametrize(
    ("trailer", "status", "words"),
    [
        ("Sent via the mailing list of the amateur satellite group.\n73\n", 0, ":7: warning: the text that"),
        ("CHARLIE\n/EX\n", 1, ':7: no element set follows "CHARLIE"'),
        ("/EX\n" + OMM["csv"], 1, ":9: this is a damaged TLE or a record"),
    ],
    ids=range(3),
)
def test_a_trailer_hides_no_loss(appulse, trailer, status, words):
    done, rows = screen(appulse, plain(A, B) + trailer)
    assert done.returncode == status and words in done.stderr
    assert_the_approach(rows)


def relabelled(lines, number, name=None, designator=None, day=None):
    """With no checksums."""
    old_name, first, second = lines
    designator = first[9:17] if designator is None else designator
    first = f"1 {number:05}U {designator:8} {day or first[18:23]}{first[23:68]}"
    return old_name if name is None else name, first, f"2 {number:05}{second[7:68]}"


@pytest.mark.parametrize(
    ("number", "labels"),
    [
        (99999, {}),
        (0, {"designator": ""}),
        (99999, {"designator": "26999A"}),
        (99999, {"name": "", "designator": ""}),
        (99999, {"name": "TBA", "designator": "26999A"}),
        (90004, {"name": "TBA"}),
        (84001, {"name": "", "designator": ""}),
        (25544, {}),
        (25544, {"designator": ""}),
    ],
)
def test_two_objects_with_one_number_are_both_screened(appulse, number, labels):
    a, b = relabelled(A, number, **labels), relabelled(B, number, **labels)
    older = relabelled(B, number, day="26050", **labels)
    done, rows = screen(appulse, plain(a, older, b), "--primary", number)
    assert done.returncode == 0 and f"2 different objects have the number {number}" in done.stderr
    assert "2 primaries among 2 objects" in done.stderr and "has 2 element sets" in done.stderr
    assert_the_approach(rows, (b[0], a[0]))


@pytest.mark.parametrize(
    ("number", "labels"),
    [
        (99999, {}),
        (99999, {"name": "", "designator": ""}),
        (90006, {"name": "OBJECT B"}),
        (25544, {"name": "OBJECT B"}),
        (25544, {"designator": "26906B"}),
        (25544, {"name": "TBA - TO BE ASSIGNED", "designator": ""}),
    ],
)
def test_several_sets_of_one_object_are_still_thinned(appulse, number, labels):
    b, older = relabelled(B, number), relabelled(B, number, day="26050", **labels)
    done, rows = screen(appulse, plain(A, older, b, b))
    assert done.returncode == 0 and "has 3 element sets" in done.stderr and "screening 2 obj" in done.stderr
    assert_the_approach(rows, (A[0], B[0]) if number > 90004 else (B[0], A[0]))


def test_a_constellation_under_one_label_is_told_apart_by_its_orbits(appulse):
    name, first, second = relabelled(A, 99999)
    planes = [(name, first, f"{second[:43]}{k * 0.03:8.4f}{second[51:]}") for k in range(10001)]
    done, _ = screen(appulse, plain(*planes, B), "--primary", 90006)
    assert done.returncode == 1 and "over 10000 objects have the number 99999, so 1 of" in done.stderr
    assert "among 10001 objects" in done.stderr


IMPOSTORS = [
    ("<!DOCTYPE html>\n<html><head><title>\n 502  Bad Gateway</title>", 'web page ("502 Bad Gateway")'),
    ('<?xml version="1.0"?><!-- a --><HTML><input type="password">', "it is a login page"),
    ('{"error":"You must be logged in to complete this action"}', "the login failed or has expired"),
    ('{"Login":"Failed"}', '"Login: Failed"'),
    ('[{"error":"You\'ve violated your query rate limit."}]', "so wait"),
    ('{"moreInfo":"doc","code":"400","message":"body not found"}', '"body not found"; check the query'),
    ('{"error":{"code":503,"message":"Down"}}', '"Down"'),
    ("<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>", '"Access Denied"'),
    ("No GP data found", '"No GP data found"; check the query'),
    ('Invalid query: "GROUP=a" (GROUP=a not found)\r\n', "(GROUP=a not found)"),
    (
        "GP data has not updated since your last successful\ndownload of GROUP=active at 2026-03-01.\n",
        "so wait",
    ),
    ("404: Not Found", '"404: Not Found"'),
    ("version https://git-lfs.github.com/spec/v1\noid sha256:0a\nsize 12\n", "git lfs pull"),
]


@pytest.mark.parametrize(("text", "words"), IMPOSTORS, ids=range(len(IMPOSTORS)))
def test_what_was_saved_in_place_of_the_data_is_named(appulse, text, words):
    done, _ = screen(appulse, text)
    assert done.returncode == 1 and words in done.stderr and done.stderr.count("\n") == 1


def test_an_empty_download_is_called_empty(appulse):
    done, _ = screen(appulse, "\n")
    assert (done.returncode, done.stderr) == (1, "appulse: standard input: the file is empty\n")


def test_data_is_no_impostor(appulse):
    record = json.loads(OMM["json"])[0]
    for text in (
        json.dumps({"message": "OK", "code": 200, "data": [record]}),
        json.dumps({"error": "none"} | record),
        "Error: see the last column\n" + OMM["csv"],
        f"<html><pre>\n{plain(A)}",
    ):
        done, _ = screen(appulse, text)
        assert done.returncode == 0 and "screening 1 object " in done.stderr, done.stderr
