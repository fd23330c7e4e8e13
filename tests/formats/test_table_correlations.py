"""Tables of planes and balls that are not on their principal axes."""

import math
from decimal import Decimal

import numpy as np
import pytest
from support.assessing import row_of, run


def plane_pc(appulse, header, cells, *words):
    return float(row_of(appulse, f"{header}\n{cells}\n", *words)["pc"])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("sigma_x,sigma_y,rho,x,y,hbr", "100,50,0.9,100,-50,10"),
        ("sigma_x,sigma_y,cov_xy,x,y,hbr", "100,50,4500,100,-50,10"),
        ("sigma_x [km],sigma_y [m],cov_xy [km^2],x [m],y [m],hbr [m]", "0.1,50,-0.0045,100,50,10"),
    ],
)
def test_a_plane_with_a_correlation(appulse, header, cells):
    assert plane_pc(appulse, header, cells) == pytest.approx(1.757994e-6, rel=1e-6)  # by SciPy


def test_a_ball_with_correlations(appulse):
    covariance, miss = np.array([[100, 30, -20], [30, 64, 8], [-20, 8, 25]]), np.array([9, -4, 3])
    values, vectors = np.linalg.eigh(covariance)
    turned = ",".join(repr(float(x)) for x in (*np.sqrt(values), *(miss @ vectors)))
    header = "sigma_x,sigma_y,sigma_z,x,y,z,hbr"
    given = plane_pc(appulse, header + ",rho_xy,cov_xz,rho_yz", "10,8,5,9,-4,3,4,0.375,-20,0.2")
    assert given == pytest.approx(plane_pc(appulse, header, turned + ",4"), rel=1e-12)


def test_the_bounds_of_a_correlated_plane_hold(appulse):
    """The axes are those of the 3-4-5 triangle, so the principal deviations are exactly 25 and 0.0025."""
    c, s, wide, thin = Decimal("0.8"), Decimal("0.6"), Decimal(25), Decimal("0.0025")
    variances = (c * wide) ** 2 + (s * thin) ** 2, (s * wide) ** 2 + (c * thin) ** 2
    cells = [
        *(v.sqrt() for v in variances),
        c * s * (wide**2 - thin**2),
        5 * c - 2 * s,
        5 * s + 2 * c,
        "1.99",
    ]
    turned = row_of(appulse, "sigma_x,sigma_y,cov_xy,x,y,hbr\n" + ",".join(map(str, cells)) + "\n")
    upright = row_of(appulse, "sigma_x,sigma_y,x,y,hbr\n25,0.0025,5,2,1.99\n")
    bounds = [Decimal(x) for x in (turned["pc_lo"], upright["pc_lo"], upright["pc_hi"], turned["pc_hi"])]
    assert bounds == sorted(bounds)
    assert math.isclose(bounds[0], bounds[3], rel_tol=1e-5)


@pytest.mark.parametrize(
    ("column", "cell", "words", "status", "cause"),
    [
        ("rho", "1", [], 1, "between -1 and 1"),
        ("rho", "", [], 1, "is empty"),
        ("cov_xy", "5001", [], 1, "not positive definite"),
        ("cov_xy [km^2]", "1", [], 1, "must be the square"),
        ("rho", "0.5", ["--gradient"], 1, "principal axes"),
        ("rho,cov_xy", "0.5,4500", [], 0, "makes it 0.9"),
        ("sigma_xy", "4500", [], 0, "sigma_xy"),
        ("theta", "30", [], 0, "theta"),
    ],
)
def test_a_doubtful_correlation(appulse, column, cell, words, status, cause):
    done = run(appulse, f"sigma_x,sigma_y,x,y,hbr,{column}\n100,50,100,-50,10,{cell}\n", *words)
    assert (done.returncode, cause in done.stderr) == (status, True), done.stderr
