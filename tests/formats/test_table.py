"""Tables as spreadsheets and people save them."""

import pytest

HEADER = "id,sigma_x,sigma_y,x,y,hbr\n"
SAME = {
    "order and case": "HBR,Y,X,note,Sigma_Y,SIGMA_X,Id\n5,0,-10.5,any,25,50,a\n",
    "title and empty rows": "Conjunctions, March\n\n" + HEADER + ",,,,,\n\n# one row\na,50,25,-10.5,0,5\n",
    "semicolons": "id;sigma_x;sigma_y;x;y;hbr\na;50;25;-10,5;0;5\n",
    "tabs": "id\tsigma_x\tsigma_y\tx\ty\thbr\na\t50\t25\t-10.5\t0\t5\n",
    "spaces": "id  sigma_x sigma_y     x  y  hbr\n a       50      25 -10.5  0    5\n",
    "quotes": '"id", "sigma_x","sigma_y","x","y","hbr"\r\n"a", "50" ,25,"-10.5",0,5\r\n',
    "fortran": HEADER + "a,5.0D+01,2.5d1,\N{MINUS SIGN}10.5,0.,+5\n",
    "header again": HEADER + HEADER + "a,50,25,-10.5,0,5\n",
}


@pytest.mark.parametrize("name", SAME)
def test_gives_the_same_row(appulse, name):
    assert appulse.rows("pc", "-", stdin=SAME[name]) == appulse.rows(
        "pc", "-", stdin=HEADER + "a,50,25,-10.5,0,5\n"
    )


def test_units_give_the_same_pc_and_bounds_that_allow_for_converting_them(appulse):
    text = "id,sigma_x [m],sigma_y (km),x [m],y [m],hbr [m]\na,50,0.025,-10.5,0,5\n"
    (converted,), (plain,) = (
        appulse.rows("pc", "-", stdin=t) for t in (text, HEADER + "a,50,25,-10.5,0,5\n")
    )
    assert converted["pc"] == plain["pc"]
    assert 1 - 1e-13 < float(converted["pc_lo"]) / float(plain["pc_lo"]) < 1
    assert 1 + 1e-13 > float(converted["pc_hi"]) / float(plain["pc_hi"]) > 1


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ("b,50,25,ten,0,5", "x"),
        ("b,0,25,10,0,5", "sigma_x"),
        ("b,50,25,10,0,-5", "hbr"),
        ("b,50,,10,0,5", "sigma_y"),
        ("b,50,25,10,nan,5", "y"),
        ("b,50,25,10,1e999,5", "y"),
        ("b,50,25,10", "fields"),
        ("b,50,25,10,5,0,5", "fields"),
        pytest.param("b" * 1_100_000, "longer", id="long"),
    ],
)
def test_a_bad_row_is_named_and_the_rest_are_done(appulse, row, named):
    done = appulse.run("pc", "-", "--format", "csv", stdin=f"{HEADER}a,1,1,0,0,1\n{row}\nc,1,1,0,0,1\n")
    assert done.returncode == 1
    assert [line[0] for line in done.stdout.splitlines()[1:]] == ["a", "c"]
    assert named in done.stderr.partition(":3: ")[2]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("", "empty"),
        ("id,sigma_x,sigma_y,x,hbr\na,1,1,0,1\n", "y"),
        ("id,sigma_x,sigma_y,x,y,hbr,x\na,1,1,0,0,1,2\n", "more than one column x"),
        ("id,sigma_x [m],sigma_y [km],x,y,hbr\na,1,1,0,0,1\n", "needs a unit"),
        ("id,sigma_x [kg],sigma_y,x,y,hbr\na,1,1,0,0,1\n", "kg"),
    ],
)
def test_a_bad_header_is_named(appulse, text, named):
    done = appulse.run("pc", "-", stdin=text)
    assert (done.returncode, done.stdout) == (1, "")
    assert named in done.stderr


@pytest.mark.parametrize(("name", "warned"), [("Total", 1), ("SUM:", 1), ("Grand total", 1), ("Summer", 0)])
def test_a_row_of_totals_gets_a_warning(appulse, name, warned):
    done = appulse.run("pc", "-", stdin=f"{HEADER}a,50,25,10,0,5\n{name},50,25,10,0,5\n")
    assert done.returncode == 0
    assert done.stderr.count(f':3: warning: the row "{name}"') == warned


def test_a_row_above_the_header_is_no_title(appulse):
    text = f"mu = 1, n = 2, a = 3, b = 4.5, c = 6\n# 1,2,3,4,5\na,50,25,10,0,5\n{HEADER}z,50,25,10,0,5\n"
    done = appulse.run("pc", "-", "--format", "csv", stdin=text)
    assert done.returncode == 1 and done.stdout.splitlines()[1].startswith("z,")
    assert done.stderr.count("above the header") == 1 and ":3: this row" in done.stderr


def test_tabs_may_align_columns_or_mark_empty_cells(appulse):
    plain = appulse.rows("pc", "-", stdin=HEADER + "a,50,25,10,0,5\n")
    assert (
        appulse.rows("pc", "-", stdin="id\tsigma_x\tsigma_y\tx\ty\thbr\na\t50\t\t25\t\t10\t0\t5\n") == plain
    )
    assert (
        appulse.rows("pc", "-", stdin="id\tn\tsigma_x\tsigma_y\tx\ty\thbr\na\t\t50\t25\t10\t0\t5\n") == plain
    )
