#!/usr/bin/env python3
"""Learns a policy for star.yaml by the cross-entropy method, and writes it as a scheduler.

Usage: learn.py FILE. FILE becomes a program for `opal run --plugin`, called `learned`.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import opal_gym

SCENARIO = Path(__file__).with_name("star.yaml")
BATCH = 250
GENERATIONS, CANDIDATES, ELITE, NETWORKS = 12, 24, 6, 3
Weights = NDArray[np.float64]


def act(weights: Weights, seen: opal_gym.Observation) -> NDArray[np.intp]:
    """The next batch, which makes up what each probe lacks of its share.

    A share's logarithm is a weight for the probe, plus weights times the logarithms of its
    delivery and loss so far.
    """
    delivery = (seen["received"] + 1) / (seen["resolved"] + 2)
    shares = np.exp(weights[2:] + weights[0] * np.log(delivery) + weights[1] * np.log1p(-delivery))
    due = shares / shares.sum() * (seen["sent"].sum() + BATCH)
    lack = np.cumsum(np.maximum(due - seen["sent"], 0))
    return np.searchsorted(lack, (np.arange(BATCH) + 0.5) / BATCH * lack[-1])


def cost(env: opal_gym.ProbingEnv, weights: Weights, seed: int) -> float:
    """The objective that an episode's rewards leave. Its logarithm weighs all networks alike."""
    seen, info = env.reset(seed=seed)
    objective, ended = info["objective"], False
    while not ended:
        seen, reward, ended, _, _ = env.step(act(weights, seen))
        objective -= reward
    return float(np.log(objective))


def learn() -> Weights:
    random = np.random.default_rng(0)
    with opal_gym.ProbingEnv(SCENARIO, batch=BATCH) as env:
        env.reset()
        mean = np.zeros(2 + len(env.probes))
        spread = np.full_like(mean, 0.4)
        for _ in range(GENERATIONS):
            seeds = random.integers(1000, 10**9, NETWORKS).tolist()
            tried = random.normal(mean, spread, (CANDIDATES, mean.size))
            costs = [sum(cost(env, weights, seed) for seed in seeds) for weights in tried]
            best = tried[np.argsort(costs)[:ELITE]]
            mean, spread = best.mean(axis=0), (spread + best.std(axis=0)) / 2
    return mean


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    program = Path(sys.argv[1])
    program.write_text(f"""#!{sys.executable}
import sys
sys.path.insert(0, {str(Path(__file__).resolve().parent)!r})
import numpy, learn, opal_gym
weights = numpy.array({learn().tolist()})
opal_gym.run_scheduler("learned", lambda seen: learn.act(weights, seen))
""")
    program.chmod(0o755)
