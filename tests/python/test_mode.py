"""Outside the default floating-point mode, the package refuses and says why."""

import contextlib
import ctypes
import ctypes.util
import platform
from pathlib import Path

import pytest

import appulse as ap

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FE_UPWARD = {"x86_64": 0x800, "aarch64": 0x400000}.get(platform.machine())

CALLS = {
    "pc": lambda: ap.pc(2, 1, 3, 1, 1),
    "pc_ball": lambda: ap.pc_ball(2, 1, 1, 3, 1, 1, 1),
    "pc_max": lambda: ap.pc_max(2, 1, 3, 1, 1),
    "meet": lambda: ap.meet(1, 0, 1.4142, 0.3, 0.001),
    "moid": lambda: ap.moid((1, 0.1, 1, 2, 3), (2, 0.1, 4, 5, 6)),
    "assess": lambda: ap.assess(EXAMPLES / "conjunction.cdm"),
    "screen": lambda: ap.screen(EXAMPLES / "catalog.3le", span="1h"),
    "collide": lambda: ap.collide(EXAMPLES / "disc.csv", "1yr"),
}


@contextlib.contextmanager
def rounding_upward():
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    before = libm.fegetround()
    assert libm.fesetround(FE_UPWARD) == 0
    try:
        yield
    finally:
        libm.fesetround(before)


@pytest.mark.skipif(FE_UPWARD is None, reason="the rounding modes of this processor are not known")
@pytest.mark.parametrize("name", CALLS)
def test_another_rounding_mode_is_refused(name):
    with pytest.raises(ap.InputError, match=r"floating-point mode|round to nearest"), rounding_upward():
        CALLS[name]()
