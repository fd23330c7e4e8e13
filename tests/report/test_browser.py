"""The pages as Chromium lays them out: light and dark, on a desk and on a phone.

With APPULSE_PICTURES set to a folder, a picture of each is left there to look at.
"""

import os
import re
from pathlib import Path

import pytest
from conftest import Program
from support.browser import CHROMIUM, Browser
from support.messages import EXAMPLES, KVN, changed

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")

SCREENS = {"desk": (1120, 800), "phone": (360, 740)}
SETTINGS = [(screen, scheme) for screen in SCREENS for scheme in ("light", "dark")]
NOW = "1772323200"  # 2026-03-01, when the example catalogue's window opens

HOSTILE = "</td></svg><img src=x.png><script>document.title=1</script>&amp;'\""
LONG = "W" * 70
CATALOG = (EXAMPLES / "catalog.3le").read_text()
DISC = (EXAMPLES / "disc.csv").read_text()
UNDECIDED = changed(changed(TCA="2026-03-01T05:00:00"), 2, CT_T="4e15")
REFUSED = changed(X=None)
MESSAGES = [EXAMPLES / "earlier.cdm", EXAMPLES / "curved.cdm", EXAMPLES / "tutorial/inbox"]
ODDS = ["--hbr", "20", "--sigma", "100,1km,200"]


def named(name):
    return "".join(
        changed(OBJECT_NAME=name, MESSAGE_ID=name, TCA=f"2026-03-0{day}T00:00:00") for day in (2, 3)
    )


# Each is the words of a run, and its standard input.
RUNS = {
    "inbox": (["pc", "-", *MESSAGES, "--threshold", "1e-4"], KVN + UNDECIDED + REFUSED),
    "calm": (["pc", "-", "--threshold", "0.1"], KVN),
    "undecided": (["pc", "-", "--threshold", "1e-4"], UNDECIDED),
    "vast": (["pc", "-"], "sigma_x,sigma_y,x,y,hbr\n2e5,4e4,0,0,1\n"),
    "hostile": (["pc", "-"], named(HOSTILE) + changed(OBJECT_NAME=LONG)),
    "fleet": (
        ["screen", "-", "--span", "1d", "--primary", "90004,90005", *ODDS],
        re.sub("SURVEYOR A", HOSTILE, CATALOG).replace("UPPER STAGE", LONG),
    ),
    "crowd": (["screen", "-", "--distance", "3000km"], CATALOG),
    "collide": (["collide", "-", "--mu", "1", "--span", "1e6"], DISC),
}

# These run in the page, and give what is at fault.
OVERFLOWING = """[document.documentElement, ...document.querySelectorAll('.results')]
    .filter(box => box.scrollWidth > box.clientWidth).map(box => box.textContent.slice(-80))"""

# The contrast is that of WCAG 2, against the nearest background. The size is in pixels on the screen.
LETTERING = """(() => {
    const channels = colour => colour.match(/[\\d.]+/g).map(Number);
    const luminance = colour => [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => {
        const c = channels(colour)[i] / 255;
        return sum + weight * (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
    }, 0);
    const ground = e => {
        const colour = getComputedStyle(e).backgroundColor;
        return channels(colour)[3] === 0 ? ground(e.parentElement) : colour;
    };
    const texts = [...document.body.querySelectorAll('*')].filter(e => e.getClientRects().length &&
        [...e.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim()));
    return {paper: luminance(ground(document.body)), texts: texts.map(e => {
        const style = getComputedStyle(e), drawn = e instanceof SVGElement, m = drawn && e.getScreenCTM();
        const pair = [luminance(drawn ? style.fill : style.color) + 0.05, luminance(ground(e)) + 0.05];
        return [e.textContent, Math.max(...pair) / Math.min(...pair),
                parseFloat(style.fontSize) * (drawn ? Math.hypot(m.a, m.b) : 1)];
    })};
})()"""

# A text's box has room above and below its letters, which may be shared.
COLLIDING = """[...document.querySelectorAll('figure > svg')].flatMap(plot => {
    const frame = plot.getBoundingClientRect(), room = 3;
    const texts = [...plot.querySelectorAll('text')].map(e => [e.textContent, e.getBoundingClientRect()]);
    const meet = (a, b) => a.left < b.right && b.left < a.right &&
                           a.top + room < b.bottom - room && b.top + room < a.bottom - room;
    const cut = a => a.left + room < frame.left || a.right > frame.right ||
                     a.top + room < frame.top || a.bottom - room > frame.bottom;
    return texts.filter(([_, a], i) => cut(a) || texts.slice(0, i).some(([_, b]) => meet(a, b)))
                .map(([text]) => text);
})"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOURCE_DATE_EPOCH", NOW)
        for name, (words, stdin) in RUNS.items():
            done = Program().run(*words, "--report", folder / f"{name}.html", stdin=stdin)
            assert done.returncode == (name == "inbox"), done.stderr
    return {name: folder / f"{name}.html" for name in RUNS}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.mark.parametrize("name", RUNS)
def test_a_page_can_be_read_anywhere(browser, pages, name):
    browser.open(pages[name])
    browser.value_of("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    for screen, scheme in SETTINGS:
        browser.set_screen(*SCREENS[screen], scheme)
        if folder := os.environ.get("APPULSE_PICTURES"):
            Path(folder, f"{name}-{screen}-{scheme}.png").write_bytes(browser.picture())
        assert browser.value_of(OVERFLOWING) == [], screen
        assert browser.value_of(COLLIDING) == [], screen
        lettering = browser.value_of(LETTERING)
        assert (lettering["paper"] < 0.1) == (scheme == "dark")
        assert len(lettering["texts"]) > 30
        assert [text for text, contrast, _ in lettering["texts"] if contrast < 4.5] == [], scheme
        assert [text for text, _, size in lettering["texts"] if size < 9.5] == [], screen
    for width in 320, 880, 1001:  # the last is the narrowest at which a list is still a table
        browser.set_screen(width, 800, "light")
        assert browser.value_of(OVERFLOWING) == [], width
    asked = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
    assert asked == [pages[name].as_uri()]
    assert browser.heard("Log.entryAdded") == []  # where a blocked request or bad SVG would show


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize(
    "name, wanted",
    [
        ("inbox", [".banner.incomplete", ".banner.above", "#first tbody tr"]),
        ("fleet", [".banner", "#primaries tbody tr:nth-child(2)"]),
        ("crowd", [".banner", "#worst tbody tr"]),
    ],
)
def test_what_to_act_on_is_on_the_first_screen(browser, pages, name, wanted, screen):
    browser.set_screen(*SCREENS[screen], "light")
    browser.open(pages[name])
    bottoms = [
        browser.value_of(f"document.querySelector('{s}').getBoundingClientRect().bottom") for s in wanted
    ]
    assert bottoms == sorted(bottoms) and bottoms[0] > 0 and bottoms[-1] <= SCREENS[screen][1]


def test_the_verdicts_differ_without_colour(browser, pages):
    browser.open(pages["inbox"])
    looks = browser.value_of("""['above', 'undecided', 'below'].map(verdict => {
        const badge = document.querySelector('.verdict.' + verdict), style = getComputedStyle(badge);
        const filled = style.backgroundColor !== 'rgba(0, 0, 0, 0)';
        return [badge.textContent, getComputedStyle(badge, '::before').content[1], style.borderStyle, filled];
    })""")
    assert looks == [
        ["above", "\u25b2", "none", True],
        ["undecided", "?", "dashed", True],
        ["below", "\u2713", "none", False],
    ]


@pytest.mark.parametrize("name", ["hostile", "fleet"])
def test_a_hostile_name_stays_text(browser, pages, name):
    browser.open(pages[name])
    assert browser.value_of("document.querySelectorAll('img, script').length") == 0
    for place in ".banner", ".results":
        assert HOSTILE in browser.value_of(f"document.querySelector('{place}').innerText")


def test_the_measures_find_faults(browser, pages):
    browser.set_screen(*SCREENS["phone"], "light")
    browser.open(pages["calm"])
    browser.value_of("""document.querySelector('h1').style = 'width:500px;color:#888';
                        document.querySelector('.heading').setAttribute('x', 400)""")
    assert len(browser.value_of(OVERFLOWING)) == 1
    assert browser.value_of(COLLIDING) == ["The encounter plane"]
    assert browser.value_of(LETTERING)["texts"][0] == ["Collision risk", pytest.approx(3.54, abs=0.01), 22]
