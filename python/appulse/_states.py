"""The probability of collision from the states and covariances of two objects."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Kernel, Values, floats, index_of
from ._errors import Errors, Problem, choose, warn
from ._probability import METHODS, REGIONS, Enclosure, Method, Region

VECTOR, MATRIX = (3,), (3, 3)
SHAPES = {"r1": VECTOR, "v1": VECTOR, "cov1": MATRIX, "r2": VECTOR, "v2": VECTOR, "cov2": MATRIX, "hbr": ()}
# Each number of a case, in the kernel's order: the argument that holds it, and where.
NUMBERS = {
    f"{name}{index}": (name, (..., *index)) for name, shape in SHAPES.items() for index in np.ndindex(shape)
}


def _enclosure(value: Values, lo: Values, hi: Values, doubts: Values) -> Enclosure:
    """Warns once of each kind of doubt, at the first case that has it."""
    if doubts if isinstance(doubts, int) else doubts.any():
        for bit, code, words in _core.risk_warnings():
            marked = np.asarray(doubts & bit != 0)
            if count := np.count_nonzero(marked):
                cause = f"{code} in {count} of {marked.size} cases: {words}"
                warn(Problem(cause, index=index_of(int(marked.argmax()), marked.shape), code=code))
    return Enclosure(value, lo, hi)


class _StatesKernel(Kernel[Enclosure]):
    def cause(self, status: int, case: Mapping[str, Any], method: int, region: int) -> str:
        numbers = np.array(list(case.values()), np.float64)
        return _core.states_cause(numbers.tobytes(), method, region) or _core.status_text(status)


_STATES = _StatesKernel("pc_states", np.dtype("f8,f8,f8,u8"), _enclosure, "")


def _checked(name: str, value: ArrayLike) -> NDArray[np.float64]:
    array, own = floats(name, value), SHAPES[name]
    if own and array.shape[-len(own) :] != own:
        wanted = ", ".join(map(str, own))
        advice = f"; its position block is {name}[..., :3, :3]" if array.shape[-2:] == (6, 6) else ""
        raise ValueError(
            f"{name} must have the shape (..., {wanted}), not {array.shape}{advice * (own == MATRIX)}"
        )
    return array


def _check_broadcast(arrays: Mapping[str, NDArray[np.float64]]) -> None:
    leading = {name: array.shape[: array.ndim - len(SHAPES[name])] for name, array in arrays.items()}
    try:
        np.broadcast_shapes(*leading.values())
    except ValueError:
        shapes = ", ".join(f"{name} {shape}" for name, shape in leading.items() if shape)
        raise ValueError(f"these leading axes do not broadcast together: {shapes}") from None


def pc_states(
    r1: ArrayLike,
    v1: ArrayLike,
    cov1: ArrayLike,
    r2: ArrayLike,
    v2: ArrayLike,
    cov2: ArrayLike,
    hbr: ArrayLike,
    *,
    region: Region = "disc",
    method: Method = "auto",
    log: bool = False,
    errors: Errors = "raise",
) -> Enclosure:
    """Encloses the probability of collision in the encounter plane, from two states at closest approach.

    The bounds are proved for these floats, through the RTN axes and the projection. After the warning
    covariance-repaired, they are for the repaired covariance. Whether the plane model holds for the encounter
    is not checked, and an unusable covariance gets no worst case; `assess` does both.

    Args:
        r1, v1, r2, v2: Positions in m and velocities in m/s, in one inertial frame at the central body. Each
            has the shape (..., 3), and the leading axes of all the arguments broadcast together.
        cov1, cov2: Position covariances in m^2, along that object's own radial, transverse and normal axes,
            as a conjunction data message gives them. Each has the shape (..., 3, 3), and must be symmetric.
            Entries across the diagonal that differ by rounding are averaged.
        hbr: The combined hard-body radius in m.
        region: The disc, or the square around it.
        method: Forces one of the two proved methods.
        log: Enclose the natural logarithm, which does not underflow.
        errors: For a bad case, "raise" an InputError, or "warn" and give it the value NaN.
    """
    options = choose("method", method, METHODS), choose("region", region, REGIONS)
    given = zip(SHAPES, (r1, v1, cov1, r2, v2, cov2, hbr), strict=True)
    arrays = {name: _checked(name, value) for name, value in given}
    _check_broadcast(arrays)
    case = {label: arrays[name][index] for label, (name, index) in NUMBERS.items()}
    return _STATES(case, errors, *options, log=log)
