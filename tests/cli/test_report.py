"""The HTML pages. They are well-formed XML too, so a strict parser can look inside."""

import re
from xml.etree import ElementTree

import pytest
from support.messages import EXAMPLES, KVN, changed

MARKUP = "</svg><script>alert('x')</script>&\"<b>"
HEADER = "id,sigma_x,sigma_y,x,y,hbr\n"


def page_of(appulse, tmp_path, *words, stdin="", status=0):
    done = appulse.run(*words, "--report", tmp_path / "page.html", stdin=stdin)
    assert done.returncode == status, done.stderr
    page = ElementTree.parse(tmp_path / "page.html").getroot()
    for element in page.iter():
        assert element.tag not in ("script", "b", "link", "img")
        assert element.get("href", "#").startswith("#")
        assert not re.search(r"\b(nan|inf)\b", " ".join(element.attrib.values()))
    return page


def text_of(element):
    return " ".join(element.itertext())


def plots_of(page):
    return {svg.get("aria-label"): svg for svg in page.iterfind(".//figure/svg")}


def results_of(page):
    return [[text_of(cell) for cell in row] for row in page.iterfind(".//div[@class='results']//tr")][1:]


def test_one_event_with_its_history(appulse, tmp_path):
    page = page_of(appulse, tmp_path, "pc", EXAMPLES / "conjunction.cdm", EXAMPLES / "earlier.cdm")
    assert not results_of(page)
    assert "0.003150569" in text_of(page)
    plane, scaling, history = plots_of(page).values()
    widths = [float(shape.get("rx")) for shape in plane.iter("ellipse")]
    assert [width / widths[2] for width in widths] == pytest.approx([3, 2, 1, 10 / 268.8], rel=0.02)
    assert "maximum" in text_of(scaling)
    days = [tip.text[:10] for tip in history.iter("title")]
    assert days == ["2026-03-10", "2026-03-11", "2026-03-12", "2026-03-14"]


def test_events_come_by_the_value_to_act_on(appulse, tmp_path):
    small = changed(TCA="2026-03-17T00:00:00").replace("HBR = 10", "HBR = 0.1")
    page = page_of(appulse, tmp_path, "pc", "-", EXAMPLES / "curved.cdm", stdin=small + KVN)
    assert [row[1:3] for row in results_of(page)][:2] == [["0.00315", "proved"], ["0.000153", "estimated"]]
    assert "the risk is the long-encounter value" in text_of(page)


def test_a_long_table_keeps_its_riskiest_rows(appulse, tmp_path):
    rows = "".join(f"r{k},1,1,{k * 7919 % 5000 / 100},0,1\n" for k in range(5000))
    page = page_of(appulse, tmp_path, "pc", "-", stdin=HEADER + rows)
    assert [row[4] for row in results_of(page)] == [
        f"r{k}" for k in sorted(range(5000), key=lambda k: k * 7919 % 5000)
    ][:1000]
    assert len(page.findall(".//section")) == 25


def test_awkward_planes_can_be_drawn(appulse, tmp_path):
    rows = [
        "5000,5,3000,14,10",
        "1,1,0,0,0",
        "1,1,0,0,1e9",
        "1,1,1e9,0,1",
        "1e-310,1e308,1e308,0,1",
        "1,1,1e200,0,1",
    ]
    page = page_of(
        appulse,
        tmp_path,
        "pc",
        "-",
        "--threshold",
        "1e-4",
        stdin=HEADER + "".join(f"a,{row}\n" for row in rows),
    )
    assert "The y axis is stretched 441 times" in text_of(page)


@pytest.mark.parametrize(
    "words", [["--model", "instant"], ["--model", "long"], ["--region", "square"], ["--combine"]]
)
def test_with_other_options(appulse, tmp_path, words):
    assert "EXAMPLESAT" in text_of(page_of(appulse, tmp_path, "pc", "-", *words, stdin=KVN))


def test_a_refusal_shows_on_the_page(appulse, tmp_path):
    assert "may be incomplete" in text_of(
        page_of(appulse, tmp_path, "pc", "-", stdin=KVN + changed(X=None), status=1)
    )


def test_markup_in_a_message_stays_text(appulse, tmp_path):
    message = changed(OBJECT_NAME=MARKUP, MESSAGE_ID=MARKUP, COLLISION_PROBABILITY_METHOD=MARKUP)
    page = page_of(appulse, tmp_path, "pc", "-", stdin=message + changed(message, TCA="2027-01-01T00:00:00"))
    assert page.find(".//h2").text == f"{MARKUP} and {MARKUP}"
    assert MARKUP in results_of(page)[0][4]


def test_screen(appulse, tmp_path):
    catalog = re.sub(r"(?m)^(?![12] ).+$", MARKUP, (EXAMPLES / "catalog.3le").read_text())
    rows = appulse.rows("screen", "-", stdin=catalog)
    distances = sorted(
        float(row["distance_km"]) for row in rows if not re.search("docked|same", row["warnings"])
    )
    listed = results_of(page_of(appulse, tmp_path, "screen", "-", stdin=catalog))
    assert [float(row[4]) for row in listed] == pytest.approx(distances[:100], rel=1e-3)
    assert MARKUP in listed[0][1]


def test_a_screen_with_probabilities_is_ranked_by_risk(appulse, tmp_path):
    words = ["screen", EXAMPLES / "catalog.3le", "--span", "1d", "--hbr", "20", "--sigma", "100,1km,200"]
    risks = sorted((float(row["risk"]) for row in appulse.rows(*words) if row["risk"]), reverse=True)
    listed = results_of(page_of(appulse, tmp_path, *words))
    assert [float(row[1]) for row in listed] == pytest.approx(risks, rel=1e-2, abs=0)
    assert {row[2] for row in listed} == {"estimated"}


@pytest.mark.parametrize("words", [["--all", "--distance", "0.01"], ["--merge"]])
def test_collide(appulse, tmp_path, words):
    words = ["collide", EXAMPLES / "disc.csv", "--mu", "1", "--span", "1e5", *words]
    distances = sorted(float(row["distance"]) for row in appulse.rows(*words))
    page = page_of(appulse, tmp_path, *words)
    assert distances
    assert [float(row[4]) for row in results_of(page)] == pytest.approx(distances[:100], rel=1e-3)
    assert len(plots_of(page)) == 1


def test_the_page_needs_a_file_of_its_own(appulse, tmp_path):
    for words in (["--report", "-"], ["--report", tmp_path / "a", "-o", tmp_path / "a"]):
        assert appulse.run("pc", "-", *words, stdin=KVN).returncode == 2
    assert not list(tmp_path.iterdir())
