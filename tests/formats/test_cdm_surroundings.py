"""What stands around a message: wrappers, prose, and data in another syntax."""

import json
import re

import pytest
from support.assessing import is_the_example, row_of, run
from support.messages import KVN, XML, as_csv, as_json, flat

MAIL = "From: alerts@example.org\nContent-Type: text/plain;\n charset=utf-8\n\nDear operator,\nsee below.\n\n"
SIGNATURE = "\nRegards,\n-- \nPhone = 555 0100\nhttps://example.org/?a=b\n"
SIGNED = "DKIM-Signature: v=1;\n a=rsa;\n c=relaxed;\n d=example.org;\n h=from;\n bh=abc;\n b=def\n"
WRAPPED = {
    "tracss": json.dumps({"tracssCdms": [{**flat(), "TRACSS_CDM_VERS": "2.0"}]}, indent=1),
    "paged": json.dumps({"page": {"next": None}, "result": {"count": 1, "data": [flat()]}}),
    "mail": MAIL + KVN + SIGNATURE,
    "reply": "You wrote:\n" + re.sub(r"(?m)^", "> ", KVN) + "\nThanks",
    "xml in a mail": MAIL + XML + SIGNATURE,
    "signed mail": SIGNED + MAIL + KVN,
    "xml in a signed mail": SIGNED + MAIL + XML,
}


@pytest.mark.parametrize("name", WRAPPED)
def test_a_message_is_found_in_its_wrapping(appulse, name):
    assert is_the_example(row_of(appulse, WRAPPED[name]))


@pytest.mark.parametrize("header", ["From a\n\n", SIGNED + MAIL], ids=["bare", "full"])
def test_a_mailbox_gives_each_message(appulse, header):
    assert len(appulse.rows("pc", "-", stdin=(header + KVN + SIGNATURE) * 3)) == 3


UNVERSIONED = re.sub(r"(?m)^(CCSDS|COMMENT).*\n", "", KVN)
TLE = "1 90004U 26904A   26059.87500000  .00000000  00000-0  40000-4 0  9994\n"


@pytest.mark.parametrize(
    ("text", "rows", "cause"),
    [
        (KVN + XML, 1, "another syntax"),
        (KVN + as_json(flat()), 1, "another syntax"),
        (KVN + TLE, 1, "another syntax"),
        (as_csv(flat()) + KVN, 1, "another syntax"),
        (KVN.replace("MISS_DISTANCE ", "see below\nMISS_DISTANCE "), 0, 'found "see below"'),
        (KVN + "AREA_PC 3.5\n", 0, "expected KEY = value"),
        (KVN.replace("=", "=3D"), 0, "mail's source"),
        (as_json({"CDM_ID": 1, "MIN_RNG": 191}, {"CDM_ID": 2, "MIN_RNG": 5}), 0, "cdm_public"),
        ("CDM_ID,TCA,MIN_RNG,PC\n1,2026-03-16,191,0.003\n", 0, "cdm_public"),
        ('[{"error":"the session has expired"}]', 0, "expired"),
        ("<!DOCTYPE html>\n<html><body>403</body></html>", 0, "web page"),
        (KVN + "sigma_x,sigma_y,x,y,hbr\n100,50,100,-50,10\n", 1, "another syntax"),
        (XML + UNVERSIONED, 1, "another syntax"),
        (KVN + "Next:\n" + UNVERSIONED.lower(), 1, "another syntax"),
        (KVN + "COMMENT Operator Hard Body Radius =\n20 [m]\n", 0, 'found "20 [m]"'),
        (
            json.dumps({"a": flat(), "b": {k: v for k, v in flat().items() if k != "SAT1_X"}}),
            1,
            "X is missing",
        ),
        (json.dumps({"cdms": [flat()], "more": [KVN]}), 1, "a message as text"),
    ],
    ids=range(17),
)
def test_what_is_not_prose_is_refused_once(appulse, text, rows, cause):
    done = run(appulse, text)
    assert (done.returncode, done.stdout.count("EXAMPLE-0001"), done.stderr.count("\n")) == (1, rows, 1)
    assert cause in done.stderr


def test_an_empty_wrapper_is_no_fault(appulse):
    done = run(appulse, '{"tracssCdms": []}')
    assert (done.returncode, "holds no messages" in done.stderr) == (0, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps({"hbr": 50, "cdm": flat()}), "HBR stands outside"),
        (json.dumps({"meta": {"hbr": 50}, "cdm": flat()}), "HBR stands outside"),
        (json.dumps({"conjunction_id": "A", "cdm": flat()}), "CONJUNCTION_ID stands outside"),
        (json.dumps({"cdms": [flat()], "errors": ["timed out"]}), "timed out"),
        (KVN + "HBR: 20 m\n", "seems to give a radius"),
        (KVN + "Regards,\nRadius = 20\n", "RADIUS stands outside"),
        ("Please use a radius of 20 m.\n" + XML, "seems to give a radius"),
    ],
    ids=range(7),
)
def test_what_matters_in_the_wrapping_is_named(appulse, text, words):
    done = run(appulse, text)
    assert (done.returncode, words in done.stderr) == (0, True), done.stderr
