"""The arrays of an observation, and their order in opal's replies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

Observation = dict[str, NDArray[np.float64]]
Shapes = dict[str, tuple[int, ...]]

QUESTIONS = ("estimates", "intervals", "faults", "optimal_shares")
_LIMIT = 1e30
"""Stands for infinity, as spaces are bounded."""


@dataclass(frozen=True)
class Probe:
    """A probe to choose: its routes as node names, the indices of its links, and its cost."""

    name: str
    routes: tuple[tuple[str, ...], ...]
    links: tuple[int, ...]
    cost: float

    @staticmethod
    def from_json(fields: Mapping[str, Any]) -> "Probe":
        routes = tuple(tuple(route) for route in fields["routes"])
        return Probe(fields["name"], routes, tuple(fields["links"]), fields["cost"])


def check_questions(observe: Sequence[str]) -> None:
    for question in observe:
        if question not in QUESTIONS:
            raise ValueError(f"cannot observe {question!r}; choose from {', '.join(QUESTIONS)}")


def shapes(probes: int, links: int, width: int, observe: Sequence[str]) -> Shapes:
    """Each array's shape, in the order of the replies. ``width`` is that of a probe's tally."""
    found: Shapes = {"time": (1,), "spent": (1,)}
    found |= dict.fromkeys(("sent", "resolved", "received"), (probes,))
    if width:
        found["tally"] = (probes, width)
    answers = dict(zip(QUESTIONS, [(links,), (links, 2), (links,), (probes,)], strict=True))
    return found | {question: answers[question] for question in observe}


def space(sizes: Shapes) -> spaces.Dict:
    signed = ("tally", *QUESTIONS)
    return spaces.Dict(
        {
            name: spaces.Box(-_LIMIT if name in signed else 0, _LIMIT, shape, np.float64)
            for name, shape in sizes.items()
        }
    )


def bounded(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """An answer with -1 for what is not known, and without infinities."""
    return np.where(np.isnan(values), -1.0, values.clip(-_LIMIT, _LIMIT))


class Layout:
    """Cuts one instance's replies into observations, padded with zeros to the space's shapes."""

    def __init__(self, own: Shapes, padded: Shapes) -> None:
        self._parts: list[tuple[str, slice]] = []
        start = 1  # after the reward
        for name, shape in own.items():
            self._parts.append((name, slice(start, start + math.prod(shape))))
            start += math.prod(shape)
        self._tables = {name: shape for name, shape in own.items() if len(shape) > 1}
        self._answers = [name for name in own if name in QUESTIONS]
        self._padded = {name: shape for name, shape in padded.items() if own.get(name) != shape}

    def read(self, numbers: NDArray[np.float64]) -> Observation:
        seen = {name: numbers[part] for name, part in self._parts}
        for name, shape in self._tables.items():
            seen[name] = seen[name].reshape(shape)
        for name in self._answers:
            seen[name] = bounded(seen[name])
        for name, shape in self._padded.items():
            whole = np.zeros(shape)
            if name in seen:
                whole[tuple(map(slice, seen[name].shape))] = seen[name]
            seen[name] = whole
        return seen
