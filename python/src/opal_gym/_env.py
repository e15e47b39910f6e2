"""The environment."""

import os
import struct
from collections.abc import Mapping, Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from opal_gym import _layout
from opal_gym._layout import Observation, Probe
from opal_gym._process import OpalError, Process

Action = int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]]
FileName = str | os.PathLike[str]

_RESET = struct.Struct("<iq")
_ONE_PROBE = struct.Struct("<ii")
_SEEDS = 2**63
_SIZING_DRAWS = 20


def _size(opening: Mapping[str, Any]) -> tuple[int, int, int]:
    return len(opening["probes"]), opening["links"], opening["tally_width"]


class ProbingEnv(gymnasium.Env[Observation, Action]):
    """A scenario in which each step chooses probes, until its stop rule ends the episode.

    Args:
        scenario: A YAML file, or the name of a bundled scenario.
        batch: The probes in one action of ``action_space``. ``step`` takes any number.
        observe: Further observations, each of which costs a fit at every step: ``estimates``,
            ``intervals``, ``faults`` or ``optimal_shares``.
        settings: Keys to change, as for ``--set``.
        plugins: Files of your own code, as for ``--plugin``.
        size: The most probes, links and numbers in a tally that an instance may have. By default
            it is taken from the first seeds, and doubled if their routes differ.
        opal: The launcher. By default it is the variable ``OPAL``, or else ``opal`` on the PATH.
    """

    def __init__(
        self,
        scenario: FileName,
        *,
        batch: int = 1,
        observe: Sequence[str] = (),
        settings: Mapping[str, object] | None = None,
        plugins: Sequence[FileName] = (),
        size: tuple[int, int, int] | None = None,
        opal: FileName | None = None,
    ) -> None:
        if batch < 1:
            raise ValueError(f"batch must be at least 1, not {batch}")
        _layout.check_questions(observe)
        self._observe = tuple(dict.fromkeys(observe))
        self._command = [
            os.fspath(opal or os.environ.get("OPAL", "opal")),
            "episodes",
            os.fspath(scenario),
            *(f"--set={key}={value}" for key, value in (settings or {}).items()),
            *(f"--plugin={os.fspath(file)}" for file in plugins),
            *(f"--observe={question}" for question in self._observe),
        ]
        self._process = Process(self._command)
        self._layout: _layout.Layout | None = None
        self.probes: tuple[Probe, ...] = ()
        """The probes of the present episode, by action."""
        try:
            self._size = size or self._measure()
        except BaseException:
            self.close()
            raise
        self._shapes = _layout.shapes(*self._size, self._observe)
        self.observation_space = _layout.space(self._shapes)
        actions = self._size[0]
        self.action_space = (
            spaces.Discrete(actions) if batch == 1 else spaces.MultiDiscrete([actions] * batch)
        )

    def _measure(self) -> tuple[int, int, int]:
        def draw(seed: int) -> dict[str, Any]:
            return self._process.ask(_RESET.pack(0, seed))[1]

        drawn = [draw(seed) for seed in range(3)]
        if all(each["probes"] == drawn[0]["probes"] for each in drawn):
            return _size(drawn[0])
        drawn += map(draw, range(len(drawn), _SIZING_DRAWS))
        probes, links, width = (
            max(sizes) * (1 if len(set(sizes)) == 1 else 2)
            for sizes in zip(*map(_size, drawn), strict=True)
        )
        return probes, links, width

    @property
    def pid(self) -> int:
        """The process that simulates."""
        return self._process.pid

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Begins the first run of ``opal run --set seed=SEED``. Without a seed, one is drawn."""
        if options:
            raise ValueError("reset takes no options")
        super().reset(seed=seed)
        seed = int(self.np_random.integers(_SEEDS)) if seed is None else seed % _SEEDS
        if not self._process.ready:
            self._process.close()
            self._process = Process(self._command)
        self._layout = None
        numbers, opening = self._process.ask(_RESET.pack(0, seed))
        own = _size(opening)
        if any(needed > room for needed, room in zip(own, self._size, strict=True)):
            raise OpalError(f"seed {seed} needs size={own}, but the spaces have {self._size}")
        self.probes = tuple(map(Probe.from_json, opening["probes"]))
        self._layout = _layout.Layout(_layout.shapes(*own, self._observe), self._shapes)
        mask = (np.arange(self._size[0]) < own[0]).astype(np.int8)
        info = {"seed": seed, "objective": float(opening["objective"]), "action_mask": mask}
        return self._layout.read(numbers), info

    def step(self, action: Action) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Sends a probe, or several in order. Those left when the run ends are not sent."""
        layout = self._layout
        if layout is None:
            raise gymnasium.error.ResetNeeded("no episode is under way; call reset")
        if isinstance(action, (int, np.integer)) and 0 <= action < self._size[0]:
            request = _ONE_PROBE.pack(1, action)
        else:
            request = self._pack(np.ravel(action))
        numbers, info = self._process.ask(request)
        ended = bool(info)
        if ended:
            self._layout = None
            info["objective"] = float(info["objective"])
            info["scores"] = {name: float(value) for name, value in info["scores"].items()}
        return layout.read(numbers), numbers.item(0), ended, False, info

    def _pack(self, probes: NDArray[Any]) -> bytes:
        last = self._size[0] - 1
        if not (
            probes.size and probes.dtype.kind in "iu" and 0 <= probes.min() <= probes.max() <= last
        ):
            raise ValueError(f"an action is one or more whole numbers from 0 to {last}: {probes}")
        return struct.pack("<i", probes.size) + probes.astype("<i4").tobytes()

    def close(self) -> None:
        """Ends the JVM. A later ``reset`` starts another."""
        self._layout = None
        self._process.ready = False
        self._process.close()
