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


MIXED = "x [km],y [km],sigma_x [m],sigma_y [m]"


def test_a_bare_covariance_among_several_units_is_refused(appulse):
    done = appulse.run("pc", "-", stdin=f"{MIXED},hbr [m],cov_xy\n0.3,0.3,100,100,20,0.009\n")
    assert (done.returncode, 'column "cov_xy" needs a unit' in done.stderr) == (1, True)
    (row,) = appulse.rows("pc", "-", stdin=f"{MIXED},hbr [m],cov_xy [m^2]\n0.3,0.3,100,100,20,9000\n")
    assert float(row["pc"]) == pytest.approx(3.9179e-4, rel=1e-4)


@pytest.mark.parametrize(
    ("words", "text", "unit", "heading"),
    [
        (["pc", "--hbr"], f"{MIXED}\n0.01,0,50,25\n", "m", "sigma_x [m]"),
        (
            ["meet", "--horizon"],
            "window [s],period1 [d],pass1 [d],period2 [d],pass2 [d]\n60,1,0,1.5,0.5\n",
            "d",
            "period1 [d]",
        ),
    ],
    ids=["hbr", "horizon"],
)
def test_a_bare_option_among_several_units_is_told_its_own(appulse, words, text, unit, heading):
    bare, stated = (appulse.run(*words, f"20{suffix}", "-", stdin=text) for suffix in ("", unit))
    assert f'read in that of "{heading}"' in bare.stderr
    assert (bare.returncode, bare.stdout, stated.stderr) == (0, stated.stdout, "")


ECSV = """# %ECSV 1.0
# ---
# datatype:
# - {name: id, datatype: string, description: 'it''s the name, unit: none'}
# - {name: sigma_x, unit: km, datatype: float64}
# - name: sigma_y
#   unit: km
#   datatype: float64
#   meta: !!omap
#   - {unit: ft}
# - {name: x, datatype: float64, description: along the
#     first axis, unit: km}
# - {name: y, unit: 'km', datatype: float64}
# - {name: hbr, unit: m, datatype: float64}
# meta: !!omap
# - {unit: au}
# schema: astropy-2.0
id sigma_x sigma_y x y hbr
a 0.05 0.025 0.01 0.02 5
"""


def test_ecsv_has_its_units_in_comments(appulse):
    (row,), (plain,) = (appulse.rows("pc", "-", stdin=t) for t in (ECSV, HEADER + "a,50,25,10,20,5\n"))
    assert float(row["pc"]) == pytest.approx(float(plain["pc"]), rel=1e-14)
    assert appulse.run("pc", "-", stdin=ECSV).stderr == ""


def test_ecsv_that_describes_other_columns_is_refused(appulse):
    done = appulse.run("pc", "-", stdin=ECSV.replace("# - {name: hbr, unit: m, datatype: float64}\n", ""))
    assert (done.returncode, "the ECSV comments describe other columns" in done.stderr) == (1, True)


@pytest.mark.parametrize("name", ["Sxy", "c12", "P_12", "diameter"])
def test_other_names_that_seem_to_matter_are_named(appulse, name):
    done = appulse.run("pc", "-", stdin=f"{HEADER.strip()},{name}\na,50,25,10,20,5,1\n")
    assert f'column "{name}" is not read' in done.stderr


def test_an_option_is_read_to_its_end(appulse):
    done = appulse.run("pc", "-", "--hbr", "10 m" + " " * 20 + "+ 5 m", stdin=HEADER + "a,50,25,10,20,5\n")
    assert (done.returncode, "does not end in a unit" in done.stderr) == (2, True)
