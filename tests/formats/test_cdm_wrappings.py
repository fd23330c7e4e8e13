"""Messages in JSON of other shapes, and in mails with attachments and remarks."""

import base64
import json
import quopri
import re

import pytest
from support.messages import KVN, XML, flat

PC = 0.00315056902400433  # the example's, with a radius of 10 m
BARE = {key: value for key, value in flat().items() if "COMMENT" not in key}
OTHER = flat() | {"MESSAGE_ID": "OTHER"}


def run(appulse, data, *words):
    done = appulse.run(
        "pc", "-", "--format", "json", *words, stdin=data if isinstance(data, str) else json.dumps(data)
    )
    return done, json.loads(done.stdout or "[]")


def assert_read(appulse, data, count=1):
    done, rows = run(appulse, data)
    assert (done.returncode, done.stderr) == (0, "")
    assert [row["pc"] for row in rows] == pytest.approx([PC] * count, rel=1e-12)


def assert_said(appulse, data, status, count, words):
    done, rows = run(appulse, data)
    assert (done.returncode, len(rows), done.stderr.count("\n")) == (status, count, 1), done.stderr
    assert words in done.stderr


def prefixed(record):
    return {re.sub("^SAT", "OBJECT", key): value for key, value in record.items()}


def sectioned(record, name="OBJECT"):
    shaped = {key: value for key, value in record.items() if not key.startswith("SAT")}
    for side in "12":
        shaped[name + side] = {k[5:]: v for k, v in record.items() if k.startswith(f"SAT{side}_")}
    return shaped


SHAPES = pytest.mark.parametrize("shape", [dict, prefixed, sectioned, lambda r: sectioned(r, "sat")])


@SHAPES
def test_each_shape_is_read_alone_and_in_a_wrapper(appulse, shape):
    assert_read(appulse, shape(flat()))
    assert_read(appulse, {"object1": {"name": "A"}, "cdms": [shape(flat()), shape(OTHER)]}, 2)


@SHAPES
def test_a_message_within_a_message_is_read(appulse, shape):
    assert_read(appulse, shape(flat()) | {"previous": shape(OTHER)}, 2)
    assert_read(appulse, {"log": {"updates": [shape(OTHER) | {"was": shape(OTHER)}]}} | shape(flat()), 3)


def test_comments_may_be_a_list(appulse):
    assert_read(
        appulse, flat() | {"SAT1_COMMENT_EXCLUSION_VOLUME_RADIUS": "", "COMMENT": ["a", "HBR = 10 [m]"]}
    )
    assert_read(appulse, BARE | {f"SAT{i}_COMMENT": ["Operator Hard Body Radius = 5 [m]"] for i in (1, 2)})


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"USER_DEFINED": {"HBR": "20"}}, "USER_DEFINED_HBR seems to give a radius"),
        ({"USER_DEFINED": [{"parameter": "HBR", "value": 20}]}, "seems to give a radius"),
        ({"notes": {"COMMENT": ["HBR = 20 [m]"]}}, "seems to give a radius"),
        ({"event": {"CONJUNCTION_ID": "A"}}, "EVENT_CONJUNCTION_ID is not read"),
        ({"units": {"SAT1_X": "km"}}, "keys of a message but no state"),
        ({"raw": KVN}, "RAW holds a message as text"),
    ],
    ids=range(6),
)
def test_what_may_matter_within_a_message_is_named(appulse, more, words):
    assert_said(appulse, flat() | more, 0, 1, words)


def test_a_list_of_numbers_is_read_as_in_kvn(appulse):
    numbers = "300.00000000000000001 40 20.5 1 0 0 0 1 0 0 0 1"
    record = {key: value for key, value in flat().items() if not re.match(r"SAT1_C[RTN]\w*_[RTN]", key)}
    record |= {"SAT1_ALT_COV_REF_FRAME": "RTN", "SAT1_CSIG3EIGVEC3": numbers}
    for side in "12":
        record[f"SAT{side}_DENSITY_FORECAST_UNCERTAINTY"] = "0.2"
        record[f"SAT{side}_DCP_SENSITIVITY_VECTOR_POSITION"] = "1.5 -20 0.25"
    text = json.dumps(record)
    done, rows = run(appulse, text)
    assert (done.returncode, done.stderr, len(rows)) == (0, "", 1)
    for spell in ", ".join, lambda words: json.dumps(words)[1:-1]:
        listed = re.sub(r'"([-\d.]+(?: [-\d.]+)+)"', lambda m, spell=spell: f"[{spell(m[1].split())}]", text)
        assert listed != text and run(appulse, listed)[0].stdout == done.stdout


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"cdms": [KVN, KVN]}, "CDMS holds a message as text"),
        ([{"id": 1, "raw": XML}], "RAW holds a message as text"),
        ({"statusCode": 200, "body": json.dumps([flat()])}, "BODY holds a message as text"),
        ({"TCA": "2026-03-16", "objects": [{"X": 1}, {"X": 2}]}, "in a shape that is read"),
        ({key: {"0": value, "1": value} for key, value in flat().items()}, 'orient="records"'),
        (flat() | {"SAT1_X": [1, 2]}, "is not a number"),
        (BARE | {"HBR": {"value": 1, "units": "km"}}, "is not a number"),
        ("Hi\n" + re.sub(r"(?m)^", "> ", XML), 'XML quoted with ">"'),
        ("Hi\n" + json.dumps(flat(), indent=1) + "\nBye\n", "JSON among other text"),
        ("Hi\n" + json.dumps([flat()]) + "\nBye\n", "JSON among other text"),
    ],
    ids=range(10),
)
def test_a_shape_that_is_not_read_is_named(appulse, data, words):
    assert_said(appulse, data, 1, 0, words)


def part(body, encoding="7bit", kind="text/plain"):
    encode = {"base64": base64.encodebytes, "quoted-printable": quopri.encodestring}.get(encoding, bytes)
    header = f"Content-Transfer-Encoding: {encoding}\nContent-Type: {kind}\n"
    return f"--b\n{header}\n{encode(body.encode()).decode()}\n"


def mail(*parts):
    return 'From: a@example.org\nContent-Type: multipart/mixed; boundary="b"\n\n' + "".join(parts) + "--b--\n"


@pytest.mark.parametrize("encoding", ["base64", "quoted-printable"])
@pytest.mark.parametrize("attached", [KVN, XML], ids=["kvn", "xml"])
def test_an_encoded_attachment_is_refused(appulse, encoding, attached):
    attachment, words = part(attached, encoding), "encoded attachment"
    assert_said(appulse, mail(part("See attached"), attachment), 1, 0, words)
    assert_said(appulse, mail(part(KVN), attachment), 1, 1, words)
    done, rows = run(appulse, mail(part(XML), attachment))
    assert (done.returncode, words in done.stderr) == (1, True)
    assert len(rows) == 1 or "another syntax" in done.stderr


def test_pictures_and_encoded_prose_are_no_fault(appulse):
    logo = part("\x1c\x14u" * 200, "base64", "image/png")
    for message in KVN, XML:
        assert_read(appulse, mail(part("Viele Grüße", "quoted-printable"), part(message), logo))


def test_a_remark_below_a_message_does_not_break_it(appulse):
    assert_read(appulse, KVN + "\nRegards\nTEL = 123\n")
    assert_said(appulse, KVN + "Bob wrote:\n> TCA = 2026-03-17\n", 0, 1, "below the message, and is not read")


@pytest.mark.parametrize("line", ["HBR = 20", "X = 1", "AREA_PC = 3", "COMMENT HBR = 5", "OBJECT = OBJECT1"])
def test_a_field_below_prose_refuses_the_message(appulse, line):
    assert_said(appulse, KVN + f"Regards\nPC = 3e-3\n{line}\n", 1, 0, "cut the text from here on")


def test_prose_above_any_line_refuses_the_message(appulse):
    lines = KVN.splitlines(keepends=True)
    broken = ["".join([*lines[:i], "page two\n", *lines[i:]]) for i in range(1, len(lines))]
    done, rows = run(appulse, "".join(broken))
    assert (done.returncode, rows, done.stderr.count('found "page two"')) == (1, [], len(broken))
