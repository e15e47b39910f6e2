"""A policy as a scheduler program, for ``opal run --plugin``."""

import json
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from opal_gym import _layout
from opal_gym._env import Action
from opal_gym._layout import Observation


def _send(reply: Mapping[str, object]) -> None:
    print(json.dumps(reply), flush=True)


def _observation(message: Mapping[str, Any], observe: Sequence[str]) -> Observation:
    seen = {name: np.array(message[name], float) for name in ("sent", "resolved", "received")}
    seen["time"] = np.array([message["now_ns"] / 1e9])
    seen["spent"] = np.array([message["spent"] / message["horizon"]])
    if "tally" in message:
        width = max(map(len, message["tally"]))
        seen["tally"] = np.array(
            [[*row, *[0] * (width - len(row))] for row in message["tally"]], float
        )
    for question in observe:
        _send({"ask": question})
        answer = json.loads(sys.stdin.readline())["value"]
        seen[question] = _layout.bounded(np.array(answer, float))
    return seen


def run_scheduler(
    name: str, policy: Callable[[Observation], Action], observe: Sequence[str] = ()
) -> None:
    """Answers opal on stdin and stdout, with the policy's action for each observation.

    The observations are the environment's, without padding.
    """
    _layout.check_questions(observe)
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "hello":
            _send({"protocol": 1, "name": name})
        elif message["type"] == "choose":
            _send({"probes": np.ravel(policy(_observation(message, observe))).tolist()})
        else:
            _send({})
