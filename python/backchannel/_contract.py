"""Holds what a code says and returns to its contract."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._codes import Bits, FeedbackCode, Flags, Values

# Certain beyond doubt, yet an outer decoder can add up any number of them.
_GREATEST_SOFT_BIT = 2.0**50
_GREATEST_COUNT = 2**31 - 1


class ContractError(ValueError):
    """The message says what the code did, to follow its name."""


def count(code: object, attribute: str) -> int:
    if not hasattr(code, attribute):
        raise ContractError(f"sets no {attribute}")
    return _whole(attribute, getattr(code, attribute))


def widths(code: FeedbackCode) -> list[int]:
    given = getattr(code, "widths", None)
    if given is None or not hasattr(given, "__len__") or not len(given):
        raise ContractError(f"has {given!r} for widths, which must list one for each round")
    return [_whole("a width", width) for width in given]


def answer_widths(code: FeedbackCode, own_answers: bool) -> list[int]:
    rounds = widths(code)
    given = getattr(code, "answer_widths", None)
    if given is None or ("answer_widths" in code.keys and isinstance(given, (int, float, str))):
        return rounds
    if not hasattr(given, "__len__") or not len(rounds) - 1 <= len(given) <= len(rounds):
        raise ContractError(
            f"has {given!r} for answer_widths, which must list one for each of its {len(rounds)}"
            " rounds, or for each but the last"
        )
    answers = [_whole("an answer's width", width, 0) for width in given]
    for round, (width, answer) in enumerate(zip(rounds[:-1], answers)):
        if answer not in (0, width) and not own_answers:
            raise ContractError(
                f"has an answer of width {answer} to round {round}, whose width is {width}. An echo"
                " cannot give that, so it needs the method answer"
            )
    return answers


def _whole(what: str, value: Any, least: int = 1) -> int:
    if not hasattr(value, "__index__") or not least <= operator.index(value) <= _GREATEST_COUNT:
        raise ContractError(
            f"has {value!r} for {what}, which must be a whole number from {least} up"
        )
    return operator.index(value)


def _array(method: str, returned: Any, shape: tuple[int, int]) -> NDArray[Any]:
    if hasattr(returned, "detach"):
        returned = returned.detach().cpu()
    try:
        array = np.asarray(returned)
    except (TypeError, ValueError) as error:
        raise ContractError(f"returned no array from {method}: {error}") from None
    if array.dtype.kind not in "biuf":
        kind = array.dtype if array.ndim else type(returned).__name__
        raise ContractError(f"returned {kind} from {method}, where real numbers are needed")
    if array.shape != shape:
        raise ContractError(
            f"returned the shape {list(array.shape)} from {method}, where {list(shape)} is needed"
        )
    return array


def _refuse_first(method: str, array: NDArray[Any], wrong: NDArray[np.bool_], rule: str) -> None:
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        value = "NaN" if np.isnan(array[row, column]) else array[row, column]
        raise ContractError(f"returned {value} from {method}, at [{row}, {column}]{rule}")


def values(
    method: str, returned: Any, shape: tuple[int, int], wanted: Flags | None = None
) -> Values:
    """Those that are not wanted become zeros, whatever they were."""
    array = _array(method, returned, shape).astype(np.float32, copy=False)
    if wanted is not None:
        array = np.where(wanted, array, np.float32(0))
    if np.count_nonzero(np.isfinite(array)) < array.size:
        _refuse_first(method, array, ~np.isfinite(array), "")
    return array


def soft_bits(returned: Any, shape: tuple[int, int]) -> Values:
    """An infinity is allowed, since a softmax that has rounded to 1 gives it."""
    array = _array("decode", returned, shape)
    if array.dtype.kind in "bu":
        raise ContractError(f"returned {array.dtype} from decode, where soft bits are needed")
    _refuse_first("decode", array, np.isnan(array), "")
    wide = array.astype(np.float64)
    return np.clip(wide, -_GREATEST_SOFT_BIT, _GREATEST_SOFT_BIT).astype(np.float32)


def bits(method: str, returned: Any, shape: tuple[int, int]) -> Bits:
    array = _array(method, returned, shape)
    _refuse_first(method, array, (array != 0) & (array != 1), ", which is not a bit")
    return array.astype(np.uint8)
