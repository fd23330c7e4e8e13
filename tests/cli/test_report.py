"""The HTML pages. They are well-formed XML too, so a strict parser can look inside."""

import hashlib
import re
from datetime import UTC, datetime
from xml.etree import ElementTree

import pytest
from support.messages import EXAMPLES, KVN, changed

MARKUP = "</svg><script>alert('x')</script>&\"<b>"
HEADER = "id,sigma_x,sigma_y,x,y,hbr\n"
CATALOG = EXAMPLES / "catalog.3le"
ODDS = ("--hbr", "20", "--sigma", "100,1km,200")
THRESHOLD = ("--threshold", "1e-4")


@pytest.fixture(autouse=True)
def set_clock(monkeypatch):
    """Pages are made before every TCA of the examples, unless a test sets another time."""

    def set_clock(time):
        seconds = datetime.fromisoformat(time).replace(tzinfo=UTC).timestamp()
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(int(seconds)))

    set_clock("2026-03-01T00:00:00")
    return set_clock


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
    return " ".join(" ".join(element.itertext()).split())


def plots_of(page):
    return {svg.get("aria-label"): svg for svg in page.iterfind(".//figure/svg")}


def results_of(page):
    """The rows of every list, each by its table's headings."""
    return [
        dict(zip(map(text_of, table.find("thead/tr")), map(text_of, row), strict=False))
        for table in page.iterfind(".//div[@class='results']/table")
        for row in table.iterfind("tbody/tr")
    ]


def column(page, *headings):
    return [" ".join(row[heading] for heading in headings) for row in results_of(page)]


def part(page, name):
    return page.find(f".//*[@id='{name}']")


def banners_of(page):
    """The words of each, by its tone."""
    divs = [div for div in page.iterfind("body/div") if div.get("class").startswith("banner ")]
    return {div.get("class").split()[1]: text_of(div) for div in divs}


def kilometres(page):
    return [float(cell.removesuffix(" km")) for cell in column(page, "Distance")]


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
    assert "Risk" in list(history.itertext()) and "Pc" not in text_of(history)
    assert "Pc" in list(scaling.itertext())


def test_events_come_by_the_value_to_act_on(appulse, tmp_path):
    small = changed(TCA="2026-03-17T00:00:00").replace("HBR = 10", "HBR = 0.1")
    page = page_of(appulse, tmp_path, "pc", "-", EXAMPLES / "curved.cdm", stdin=small + KVN)
    assert column(page, "Risk", "Basis")[:2] == ["0.00315 proved", "0.000153 estimated"]
    assert "the risk is the long-encounter value" in text_of(page)


def event(name, tca, radius=10, **values):
    """The risk is 0.00315 for a radius of 10 m, and goes about as its square."""
    text = changed(changed(TCA=f"2026-{tca}:00:00", **values), 2, OBJECT_NAME=name, OBJECT_DESIGNATOR=name)
    return text.replace("HBR = 10", f"HBR = {radius}")


CALM = event("calm", "03-01T09", radius=1)
INBOX = (
    CALM
    + event("gone", "02-27T21", radius=20)
    + changed(event("vague", "03-01T05"), 2, CT_T="4e15")
    + event("near", "03-02T06", radius=5)
    + event("far", "03-06T12")
    + event("twin", "03-04T00")
    + event("eased", "03-03T00", radius=0.1)
    + event("eased", "03-03T00", radius=30, CREATION_DATE="2026-02-01T00:00:00")
)


def test_the_page_leads_with_what_is_to_act_on(appulse, tmp_path):
    page = page_of(appulse, tmp_path, "pc", "-", *THRESHOLD, stdin=INBOX)
    lists = {
        name: column(part(page, name), "Verdict", "Event", "Time to TCA", "Messages")
        for name in ("first", "below", "passed")
    }
    assert lists == {
        "first": [
            "above EXAMPLESAT and twin in 3 d 0 h 1",
            "above EXAMPLESAT and far in 5 d 12 h 1",
            "above EXAMPLESAT and near in 30 h 1",
            "undecided EXAMPLESAT and vague in 5 h 1",
        ],
        "below": ["below EXAMPLESAT and calm in 9 h 1", "below EXAMPLESAT and eased in 2 d 0 h 2, falling"],
        "passed": ["above EXAMPLESAT and gone 27 h ago 1"],
    }
    (tone, words), *others = banners_of(page).items()
    assert tone == "above" and not others
    assert words.startswith("3 events ahead are above the threshold of 0.0001, and 1 is undecided")
    assert re.search(r"Soonest: EXAMPLESAT and vague, with a risk of \S+ \(worst-case\), TCA in 5 h", words)
    assert "TCA has passed for 1 more" in words
    assert "counted from 2026-03-01 00:00:00 UTC, as set by SOURCE_DATE_EPOCH" in text_of(page)
    points = plots_of(page)["Risk against the time to TCA"].iter("circle")
    assert [point.get("class") for point in points] == ["dot", "dot", "ring", "mark", "mark", "mark"]


def test_with_no_threshold_nothing_is_judged(appulse, tmp_path):
    page = page_of(appulse, tmp_path, "pc", "-", stdin=INBOX)
    assert "No threshold was given" in banners_of(page)["unjudged"]
    names = [name.split()[-1] for name in column(page, "Event")]
    assert names == ["vague", "twin", "far", "near", "calm", "eased", "gone"]
    assert "Verdict" not in text_of(page)


@pytest.mark.parametrize(
    "text, status, tones, words",
    [
        (CALM, 0, ["below"], "The one event is below the threshold"),
        (CALM + changed(X=None), 1, ["incomplete", "unjudged"], "The one event that was read is below"),
        (event("old", "02-01T00", radius=1), 0, ["unjudged"], "Every TCA has passed"),
        (CALM + changed(KVN, 2, CT_T="4e15"), 0, ["undecided"], "1 event is undecided"),
        (CALM + changed(TCA=None), 0, ["above"], "1 event is above"),
    ],
    ids=["calm", "refused", "stale", "undecided", "undated"],
)
def test_only_a_whole_and_current_inbox_looks_calm(appulse, tmp_path, text, status, tones, words):
    banners = banners_of(page_of(appulse, tmp_path, "pc", "-", *THRESHOLD, stdin=text, status=status))
    assert list(banners) == tones
    assert words in banners[tones[-1]]


def test_a_verdict_that_hinges_on_the_density_is_not_calm(appulse, tmp_path):
    head, one, two = re.split(r"(?m)^(?=CR_R)", KVN)
    terms = (
        "COMMENT DCP Density Forecast Uncertainty = 0.5\nCOMMENT DCP Sensitivity Vector RTN Pos = {} [m]\n"
    )
    text = head + terms.format("-3 120 0") + one + terms.format("-10 800 0") + two
    risks = [
        float(appulse.rows("pc", "-", *flag, stdin=text)[0]["risk"])
        for flag in ([], ["--density-correlation"])
    ]
    assert risks[0] < risks[1]
    page = page_of(appulse, tmp_path, "pc", "-", "--threshold", sum(risks) / 2, stdin=text)
    assert "--density-correlation would change the verdict of 1 below" in banners_of(page)["unjudged"]


def test_an_undecided_event_is_not_crowded_out_by_higher_risks(appulse, tmp_path):
    in_metres = changed(event("odd", "03-02T00"), 2, X="7e6")
    (tmp_path / "planes").write_text(HEADER + "a,1,1,5,0,1\n" * 2500)
    page = page_of(appulse, tmp_path, "pc", "-", tmp_path / "planes", *THRESHOLD, stdin=in_metres)
    assert column(page, "Verdict", "Event")[:2] == ["undecided EXAMPLESAT and odd", "below a"]
    assert "Below the threshold: 2500 events" in text_of(page)
    assert "Not listed, for lack of room: 1501." in text_of(page)


def test_a_total_above_the_threshold_is_not_calm(appulse, tmp_path):
    text = "".join(changed(event(name, "03-02T00", 1.5), 1, OBJECT_DESIGNATOR=f"{name}1") for name in "ab")
    total, first, _ = appulse.rows("pc", "-", "--combine", stdin=text)
    page = page_of(appulse, tmp_path, "pc", "-", "--combine", *THRESHOLD, stdin=text)
    words = f"The combined risk of 2 events is {float(total['risk']):.3g} (proved), which is above."
    assert words in banners_of(page)["unjudged"]
    totals = part(page, "totals")
    assert column(totals, "Verdict", "Primary", "Events") == ["below a1 1", "below b1 1"]
    assert float(column(totals, "Risk")[0]) == pytest.approx(float(first["risk"]), rel=1e-2)


@pytest.mark.parametrize("value", ["", "yesterday", "-1", "1e300"])
def test_without_a_fixed_time_the_page_goes_by_the_clock(appulse, tmp_path, monkeypatch, value):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", value)
    before = datetime.now(UTC).timestamp()
    done = appulse.run("pc", "-", "--report", "-", "-o", tmp_path / "out", stdin=KVN)
    made = datetime.fromisoformat(
        re.search("from (.*) UTC, when this page was made", done.stdout)[1] + "+00:00"
    )
    assert before - 2 <= made.timestamp() <= datetime.now(UTC).timestamp()
    assert done.returncode == 0 and ("SOURCE_DATE_EPOCH" in done.stderr) == bool(value)


def test_the_same_run_gives_the_same_bytes(appulse, tmp_path):
    for threads in "12":
        words = ["--span", "1d", *ODDS, "--threads", threads, "--report", tmp_path / threads]
        assert appulse.run("screen", CATALOG, *words).returncode == 0
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def entry_of(path):
    return f"{path}, {path.stat().st_size} bytes {hashlib.sha256(path.read_bytes()).hexdigest()}"


@pytest.mark.parametrize(
    "command, name, options",
    [
        ("pc", "earlier.cdm", "--threshold 1e-4 --max"),
        ("screen", "catalog.3le", "--span 6h"),
        ("collide", "disc.csv", "--span 1e5"),
    ],
)
def test_the_page_says_what_made_it(appulse, tmp_path, command, name, options):
    origin = part(page_of(appulse, tmp_path, command, EXAMPLES / name, *options.split()), "origin")
    version = " ".join(appulse.run("--version").stdout.split()[:2])
    assert list(map(text_of, origin.iter("td"))) == [version, command, options]
    assert list(map(text_of, origin.iterfind("ul/li"))) == [entry_of(EXAMPLES / name)]


def test_many_inputs_are_folded(appulse, tmp_path):
    (folder := tmp_path / "inbox").mkdir()
    files = [folder / f"{k}<b>&.cdm" for k in range(6)]
    for k, file in enumerate(files):
        file.write_text(event(k, "03-02T00"))
    origin = part(page_of(appulse, tmp_path, "pc", folder), "origin")
    assert list(map(text_of, origin.iterfind("details/ul/li"))) == list(map(entry_of, files))


def test_a_long_table_keeps_its_riskiest_rows(appulse, tmp_path):
    rows = "".join(f"r{k},1,1,{k * 7919 % 5000 / 100},0,1\n" for k in range(5000))
    page = page_of(appulse, tmp_path, "pc", "-", stdin=HEADER + rows)
    assert (
        column(page, "Event") == [f"r{k}" for k in sorted(range(5000), key=lambda k: k * 7919 % 5000)][:1000]
    )
    assert len(page.findall(".//section[@class='event']")) == 25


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
    assert "The y axis is stretched 427 times" in text_of(page)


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
    assert part(page, "event1").find("h2").text == f"1. {MARKUP} and {MARKUP}"
    assert MARKUP in column(page, "Event")[0]
    assert MARKUP in banners_of(page)["unjudged"]


def test_screen(appulse, tmp_path):
    catalog = re.sub(r"(?m)^(?![12] ).+$", MARKUP, CATALOG.read_text())
    rows = appulse.rows("screen", "-", stdin=catalog)
    distances = sorted(
        float(row["distance_km"]) for row in rows if not re.search("docked|same", row["warnings"])
    )
    page = page_of(appulse, tmp_path, "screen", "-", stdin=catalog)
    assert kilometres(page) == pytest.approx(distances[:100], rel=1e-3)
    assert MARKUP in column(page, "Objects")[0]
    assert "goes by distance alone" in banners_of(page)["unjudged"]
    assert "Approaches may be missing. Times that an object was dropped" in text_of(page)


def test_a_screen_with_probabilities_is_ranked_by_risk(appulse, tmp_path):
    words = ["screen", CATALOG, "--span", "1d", *ODDS]
    risks = sorted((float(row["risk"]) for row in appulse.rows(*words) if row["risk"]), reverse=True)
    page = page_of(appulse, tmp_path, *words)
    assert list(map(float, column(page, "Risk"))) == pytest.approx(risks, rel=1e-2, abs=0)
    assert set(column(page, "Basis")) == {"estimated"}
    assert "proved" not in text_of(page)
    assert banners_of(page)["unjudged"].startswith(
        "The highest risk is 0.00321 (estimated) 90004 (SURVEYOR A) and 90006 (UPPER STAGE), in 5 h."
    )
    assert column(page, "Warnings")[2] == "slow short-model-invalid long-repeated long-truncated"
    assert list(plots_of(page)) == ["Risk against time", "Distance against time"]


def test_a_screen_puts_what_has_passed_last(appulse, tmp_path, set_clock):
    set_clock("2026-03-01T06:00:00")
    page = page_of(appulse, tmp_path, "screen", CATALOG, "--span", "1d", *ODDS)
    assert banners_of(page)["unjudged"].startswith("The highest risk ahead is 8.69e-7 (estimated)")
    assert "Of 11 approaches, 4 have passed" in banners_of(page)["unjudged"]
    rows = column(page, "Risk", "Time to TCA")
    assert (rows[0], rows[7]) == ("8.69e-7 in 45 min", "0.00321 41 min ago")
    set_clock("2026-03-03T00:00:00")
    assert "The whole window has passed" in text_of(
        page_of(appulse, tmp_path, "screen", CATALOG, "--span", "1d")
    )


def test_each_primary_has_its_worst_approaches(appulse, tmp_path):
    """The approaches between 90004 and 90005 count for both."""
    words = ["screen", CATALOG, "--span", "1d", "--primary", "90009,90005,90004", *ODDS]
    rows = appulse.rows(*words)
    listed = iter(results_of(part(page_of(appulse, tmp_path, *words), "primaries")))
    for primary in "90004", "90005":
        own = [row for row in rows if primary in (row["id1"], row["id2"])]
        own.sort(key=lambda row: -float(row["risk"]))
        heading = re.fullmatch(
            rf"{primary} .*: (\d+) approaches, .* of (\S+) \(estimated\)", next(listed)[""]
        )
        assert int(heading[1]) == len(own) > 3
        assert float(heading[2]) == pytest.approx(sum(float(row["risk"]) for row in own), rel=1e-2)
        for row, shown in zip(own[:3], listed, strict=False):
            assert float(shown["Risk"]) == pytest.approx(float(row["risk"]), rel=1e-2, abs=0)
            assert {shown["Other object"][:5], primary} == {row["id1"], row["id2"]}
    assert list(listed) == [{"": "90009 (CUBESAT): 0 approaches"}]


def test_a_total_of_worst_cases_is_called_one(appulse, tmp_path):
    words = ["screen", CATALOG, "--span", "1d", "--primary", "90004", "--hbr", "20", "--sigma", "1,9000km,1"]
    assert results_of(part(page_of(appulse, tmp_path, *words), "primaries"))[0][""].endswith("(worst-case)")


@pytest.mark.parametrize(
    "words",
    [
        ["screen", CATALOG, "--distance", "3000km", "--span", "14d"],
        ["collide", EXAMPLES / "disc.csv", "--mu", "1", "--span", "3e5", "--all", "--distance", "0.01"],
    ],
    ids=["screen", "collide"],
)
def test_many_passes_are_shaded(appulse, tmp_path, words):
    count = sum("same-elements" not in row["warnings"] for row in appulse.rows(*words))
    figure = page_of(appulse, tmp_path, *words).find(".//figure")
    dots = len(figure.findall(".//circle[@class='dot']"))
    squares = [shade.get("d").count("M") for shade in figure.iterfind(".//path[@class='shade']")]
    keys = [list(map(int, text_of(key).split("\u2013"))) for key in figure.iterfind(".//span[@class='key']")]
    least, most = (dots + sum(n * key[end] for n, key in zip(squares, keys, strict=True)) for end in (0, -1))
    assert count > 2000 and least <= count <= most
    assert all(lower[-1] + 1 == upper[0] for lower, upper in zip(keys, keys[1:], strict=False))
    assert dots + sum(squares) <= 720
    assert (tmp_path / "page.html").stat().st_size < 100_000


@pytest.mark.parametrize("words", [["--all", "--distance", "0.01"], ["--merge"]])
def test_collide(appulse, tmp_path, words):
    words = ["collide", EXAMPLES / "disc.csv", "--mu", "1", "--span", "1e5", *words]
    distances = sorted(float(row["distance"]) for row in appulse.rows(*words))
    page = page_of(appulse, tmp_path, *words)
    assert distances
    assert list(map(float, column(page, "Distance"))) == pytest.approx(distances[:100], rel=1e-3)
    assert list(plots_of(page)) == ["Distance against time", "Speed against time"]


def test_the_page_needs_a_file_of_its_own(appulse, tmp_path):
    for words in (["--report", "-"], ["--report", tmp_path / "a", "-o", tmp_path / "a"]):
        assert appulse.run("pc", "-", *words, stdin=KVN).returncode == 2
    assert not list(tmp_path.iterdir())
