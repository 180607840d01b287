"""Finds out whether what a code makes of a block depends on the other blocks of its batch.

An end is given the inputs of one batch again and again. Some blocks are watched. In a *test*, all
the others become copies of one block, which moves any statistic of the batch far. In a *control*
they stay. In both, every input moves at random by a few roundings. So whatever an honest code does
that does not repeat, such as drawing random numbers or amplifying a rounding error, shows in both
alike. Inputs always come from the record, so no difference goes round the loop.

A second group, with the same rows in reverse, follows each call. That shows a code which keeps a
group's state in its object, where the link's other groups overwrite it.
"""

from __future__ import annotations

import copy
import functools
import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _contract
from ._codes import Channel, OuterCode
from ._exchange import End, Exchange

_Array = NDArray[Any]
_Change = Callable[[_Array], _Array]
# Calls a code on inputs that are changed so, and gives each method with what it returned.
_Replay = Callable[[_Change], Iterator[tuple[str, _Array]]]

_BLOCKS = 256
_LEAST_FRAMES = 48
_OUTER_VALUES = 1 << 16
_WATCHED_SHARE = 0.375
_ROUNDING = 1e-6
# A smaller change of an output, relative to a typical one, is none.
_LEAST_CHANGE = 1e-3
_DEVIATIONS = 3
# By chance, so many tests all stray further than so many controls once in 12,870 times.
_CONFIRMATIONS = 8


def of_feedback_code(transmitter: End, receiver: End, channel: Channel) -> list[str]:
    """The warning, if one is due."""
    random = np.random.default_rng(0)
    trace = Exchange(transmitter, receiver, channel, True, _BLOCKS, random).trace

    def send(change: _Change) -> Iterator[tuple[str, _Array]]:
        yield "send", _interleaved(transmitter, transmitter.send_first, change(trace.bits))
        for round in range(1, len(trace.sent)):
            given = trace.sent[round - 1], trace.heard[round - 1], trace.told[round]
            call = functools.partial(transmitter.resend, round)
            yield "send", _interleaved(transmitter, call, *map(change, given))

    def receive(change: _Change) -> Iterator[tuple[str, _Array]]:
        for round, values in enumerate(trace.received):
            call = functools.partial(_receive, receiver, round, 1 / channel.rho)
            yield from zip(("answer", "wanted"), _interleaved(receiver, call, change(values)))
        yield "decode", receiver.decode()

    methods = _Probe(send, np.hstack(trace.sent), random).dependent()
    methods += _Probe(receive, np.hstack(trace.received), random).dependent()
    return _warning("inner", "block", methods)


def _receive(receiver: End, round: int, noise_variance: float, values: _Array) -> Any:
    return receiver.receive(round, values, noise_variance)


def _interleaved(end: End, call: Callable[..., Any], *arrays: _Array) -> Any:
    """Makes the call for the first group and then for the second, and gives the first's result."""
    result = copy.deepcopy(call(*arrays))
    end.switch()
    call(*(array[::-1].copy() for array in arrays))
    end.switch()
    return result


def of_outer_code(code: OuterCode) -> list[str]:
    random = np.random.default_rng(0)
    frames = min(_BLOCKS, max(_LEAST_FRAMES, _OUTER_VALUES // code.length))
    bits = random.integers(0, 2, (frames, code.info_bits), dtype=np.uint8)

    def encode(change: _Change) -> Iterator[tuple[str, _Array]]:
        yield "encode", _contract.bits("encode", code.encode(change(bits)), (frames, code.length))

    codewords = next(encode(np.copy))[1]
    # Bits show a change only where they are in doubt, so frames range from clean to hopeless.
    variances = np.geomspace(0.25, 4, frames)[:, None] * code.length / (2 * code.info_bits)
    noise = np.sqrt(variances) * random.standard_normal(codewords.shape)
    soft_bits = (2 * (1 - 2.0 * codewords + noise) / variances).astype(np.float32)

    def decode(change: _Change) -> Iterator[tuple[str, _Array]]:
        decoded = code.decode(change(soft_bits))
        yield "decode", _contract.bits("decode", decoded, (frames, code.info_bits))

    methods = _Probe(encode, codewords, random).dependent()
    methods += _Probe(decode, soft_bits, random).dependent()
    return _warning("outer", "frame", methods)


def _warning(kind: str, unit: str, methods: list[str]) -> list[str]:
    if not methods:
        return []
    return [
        f"What the {kind} code makes of a {unit} depends on the other {unit}s of its batch, in"
        f" {' and '.join(methods)}. So it is a different code at each batch size, and these error"
        f" rates are not those of a {unit} by itself: they may flatter. Freeze whatever it"
        " normalises over the batch, as eval() does in PyTorch, and treat each row by itself."
        + (" Keep what belongs to a group in state, and not in self." if kind == "inner" else "")
    ]


class _Probe:
    def __init__(self, replay: _Replay, values: _Array, random: np.random.Generator) -> None:
        """The blocks with the least and the most energy in ``values`` are the ones to be copied."""
        self._replay = replay
        self._random = random
        order = np.argsort(np.square(values, dtype=np.float64).sum(axis=1), kind="stable")
        self._watched = random.permutation(order[1:-1])[:int(_WATCHED_SHARE * len(order))]
        self._tests = [self._copies_of(block, len(order)) for block in (order[0], order[-1])]
        self._base = self._outputs(np.copy)

    def _copies_of(self, block: int, blocks: int) -> _Change:
        rows = np.full(blocks, block)
        rows[self._watched] = self._watched
        return lambda array: self._control(array[rows])

    def _control(self, array: _Array) -> _Array:
        if array.dtype.kind != "f":
            return array.copy()
        factors = 1 + _ROUNDING * self._random.standard_normal(array.shape)
        return np.multiply(array, factors).astype(array.dtype)

    def _outputs(self, change: _Change, calls: int | None = None) -> list[tuple[str, _Array]]:
        return [
            (method, output[self._watched].astype(np.float64))
            for method, output in islice(self._replay(change), calls)
        ]

    def _distances(self, change: _Change, calls: int | None = None) -> list[_Array]:
        """By call and watched block: how far the output is from that of the unchanged batch."""
        outputs = self._outputs(change, calls)
        return [_distance(base, output) for (_, base), (_, output) in zip(self._base, outputs)]

    def dependent(self) -> list[str]:
        """The methods that depend on the batch."""
        control = self._distances(self._control)
        found: list[str] = []
        for test in self._tests:
            judged = set(found)
            for call, distances in enumerate(self._distances(test)):
                method = self._base[call][0]
                if method not in judged and _mostly_greater(distances, control[call]):
                    judged.add(method)
                    found += [method] * self._confirmed(test, call)
        return found

    def _confirmed(self, test: _Change, call: int) -> bool:
        """One random number may move all the blocks at once, so a single test proves nothing."""
        nearest_test, furthest_control = math.inf, 0.0
        for _ in range(_CONFIRMATIONS):
            nearest_test = min(nearest_test, self._distances(test, call + 1)[-1].mean())
            control = self._distances(self._control, call + 1)[-1]
            furthest_control = max(furthest_control, control.mean())
            if nearest_test <= furthest_control:
                return False
        return True


def _distance(base: _Array, other: _Array) -> Any:
    """On a scale that is linear for typical values, and logarithmic for huge ones."""
    sizes = np.abs(base[base != 0])
    scale = np.median(sizes) if sizes.size else 1
    return np.linalg.norm(np.arcsinh(other / scale) - np.arcsinh(base / scale), axis=1)


def _mostly_greater(test: _Array, control: _Array) -> bool:
    """A sign test."""
    greater = np.count_nonzero(test > control + _LEAST_CHANGE)
    smaller = np.count_nonzero(control > test + _LEAST_CHANGE)
    return greater - smaller > _DEVIATIONS * math.sqrt(greater + smaller)
