"""The environment against Gymnasium's checks, closed forms and ``opal run``. It needs OPAL set."""

import csv
import gc
import itertools
import json
import os
import signal
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

from opal_gym import Observation, OpalError, ProbingEnv

STAR = Path(__file__).parents[2] / "examples/star.yaml"
SHORT = {"agent.budget": 400}


@pytest.fixture(scope="module")
def star() -> Iterator[ProbingEnv]:
    with ProbingEnv(STAR, settings=SHORT) as env:
        yield env


def round_robin(env: ProbingEnv, seed: int, batch: int = 1) -> list[Any]:
    """Every step of an episode."""
    env.reset(seed=seed)
    probes = itertools.cycle(range(len(env.probes)))
    steps = [env.step(list(itertools.islice(probes, batch)))]
    while not steps[-1][2]:
        steps.append(env.step(list(itertools.islice(probes, batch))))
    return steps


def run(folder: Path, scenario: object, *options: str) -> dict[str, str]:
    """The first row of runs.csv."""
    command = [os.environ["OPAL"], "run", str(scenario), f"--out={folder / 'out'}"]
    subprocess.run([*command, "--set=replications=1", *options], check=True)
    with open(folder / "out/runs.csv") as file:
        return next(csv.DictReader(file))


def alive(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize(
    "options", [{}, {"batch": 3, "observe": ["estimates", "intervals", "faults", "optimal_shares"]}]
)
def test_passes_check_env(options: dict[str, Any]) -> None:
    with (
        gymnasium.make("opal/Probing-v0", scenario=STAR, **options) as env,
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("error")
        check_env(env.unwrapped)


def test_an_episode_is_the_run_of_its_seed(star: ProbingEnv, tmp_path: Path) -> None:
    row = run(tmp_path, STAR, "--set=seed=7", "--set=schedulers=uniform", "--set=agent.budget=400")
    for batch, steps in [(1, 400), (7, 58)]:
        played = round_robin(star, 7, batch)
        assert len(played) == steps
        seen, *_, info = played[-1]
        assert seen["resolved"].tolist() == [50] * 8
        for score in ("probes", "time_s", "mse", "criterion", "optimum", "regret", "coverage"):
            assert info["scores"][score] == pytest.approx(float(row[score]), rel=1e-5)


def test_a_seed_repeats_after_other_episodes_in_one_jvm(star: ProbingEnv) -> None:
    pid = star.pid
    first = [step[:2] for step in round_robin(star, 3)]
    assert not data_equivalence(first, [step[:2] for step in round_robin(star, 4)], exact=True)
    star.reset()
    star.step(2)
    assert data_equivalence(first, [step[:2] for step in round_robin(star, 3)], exact=True)
    assert star.pid == pid


def test_the_reward_is_the_fall_in_the_variances(tmp_path: Path) -> None:
    scenario = tmp_path / "two.yaml"
    scenario.write_text("""
network: {links: [{source: a, target: b, loss: 0.1}, {source: b, target: c, loss: 0.5}]}
probes: {routes: {near: a>b, far: b>c}}
changes: [{at: 2.5ms, link: b>c, loss: 0.2}, {at: 2.5ms, link: c>b, loss: 0.2}]
""")
    with ProbingEnv(scenario) as env:
        # A link's variance is loss * (1 - loss) / n, where n counts one packet of the prior.
        assert env.reset(seed=1)[1]["objective"] == pytest.approx(0.09 + 0.25)
        assert env.step(1)[1] == pytest.approx(0.25 - 0.25 / 2)
        assert env.step(0)[1] == pytest.approx(0.09 - 0.09 / 2)
        assert env.step([1, 1])[1] == pytest.approx(0.16 / 2 - 0.16 / 4)


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_works_as_a_vector_environment(star: ProbingEnv, mode: str) -> None:
    envs = gymnasium.make_vec("opal/Probing-v0", 2, mode, scenario=STAR, batch=200, settings=SHORT)
    try:
        envs.reset(seed=[5, 6])
        actions = np.tile(np.arange(200) % 8, (2, 1))
        envs.step(actions)
        _, _, ended, _, info = envs.step(actions)
        assert ended.all()
        alone = [round_robin(star, seed, 200)[-1][4]["scores"]["mse"] for seed in (5, 6)]
        assert info["scores"]["mse"].tolist() == alone
        assert not envs.step(actions)[0]["sent"].any()
    finally:
        envs.close()


def test_networks_of_different_sizes_are_padded(tmp_path: Path) -> None:
    scenario = tmp_path / "random.yaml"
    scenario.write_text(
        "network: {generate: {barabasi-albert: {nodes: 9, attach: 1}}}\nagent: {budget: 300}"
    )
    sizes = set()
    with ProbingEnv(scenario, observe=["intervals"]) as env:
        for seed in range(100, 110):
            sizes.add(int(env.reset(seed=seed)[1]["action_mask"].sum()))
            seen = env.step([env.action_space.sample() for _ in range(300)])[0]
            assert seen in env.observation_space
            assert seen["sent"][: len(env.probes)].sum() == 300
    assert len(sizes) > 1


def test_a_scheduler_program_sees_the_qubits_that_the_environment_does(tmp_path: Path) -> None:
    scenario = tmp_path / "qubits.yaml"
    scenario.write_text("""
network: {generate: {star: {links: 3}}, flip: 0.1}
agent: {model: bit-flip, budget: 3000}
""")
    program = tmp_path / "program"
    program.write_text(f"""#!{sys.executable}
import json, opal_gym
def policy(seen):
    with open({str(tmp_path / "seen")!r}, "w") as file:
        json.dump({{name: values.tolist() for name, values in seen.items()}}, file)
    return [0, 1, 2] * 100
opal_gym.run_scheduler("mine", policy, ["estimates"])
""")
    program.chmod(0o755)
    run(tmp_path, scenario, f"--plugin={program}", "--set=schedulers=mine")
    with ProbingEnv(scenario, observe=["estimates"]) as env:
        seen: Observation = round_robin(env, 1, 300)[-2][0]
    heard = json.loads((tmp_path / "seen").read_text())
    assert heard.keys() == seen.keys()
    for name, values in heard.items():
        np.testing.assert_allclose(values, seen[name], rtol=1e-5)
    # A probe shows the flips of each link but its root's.
    measured, flipped = seen["tally"][:, 0], seen["tally"][:, 1]
    assert flipped.sum() / measured.sum() == pytest.approx(0.1, abs=4 * np.sqrt(0.09 / 2600))


def test_a_bad_action_changes_nothing(star: ProbingEnv) -> None:
    star.reset(seed=1)
    for action in (8, -1, 0.5, [], [0, 8]):
        with pytest.raises(ValueError, match="from 0 to 7"):
            star.step(action)
    assert star.step(0)[0]["sent"].sum() == 1
    round_robin(star, 1, 400)
    with pytest.raises(gymnasium.error.ResetNeeded):
        star.step(0)


def test_a_bad_scenario_or_launcher_is_named(tmp_path: Path) -> None:
    with pytest.raises(OpalError, match="budget"):
        ProbingEnv(STAR, settings={"agent.budgte": 5})
    with pytest.raises(OpalError, match="cannot start"):
        ProbingEnv(STAR, opal=tmp_path / "none")


def test_a_pause_is_no_failure_under_a_plugin_timeout(tmp_path: Path) -> None:
    launcher = tmp_path / "opal"
    launcher.write_text('#!/bin/sh\nexec "$OPAL" "$@" --plugin-timeout 1s\n')
    launcher.chmod(0o755)
    with ProbingEnv(STAR, plugins=[STAR.with_name("noisiest.py")], opal=launcher) as env:
        env.reset()
        time.sleep(2)
        assert env.step(0)[0]["sent"][0] == 1


def test_a_lost_jvm_is_replaced_and_a_dropped_environment_ends_its_own() -> None:
    env = ProbingEnv(STAR)
    env.reset()
    os.kill(env.pid, signal.SIGKILL)
    with pytest.raises(OpalError, match="ended with status"):
        env.step(0)
    env.reset()
    assert env.step(0)[0]["sent"][0] == 1
    pid = env.pid
    del env
    gc.collect()
    assert not alive(pid)


def test_the_jvm_ends_with_a_parent_that_is_killed() -> None:
    code = f"import os, opal_gym; e = opal_gym.ProbingEnv({str(STAR)!r}); print(e.pid, flush=True);"
    command = [sys.executable, "-c", code + "os.kill(os.getpid(), 9)"]
    pid = int(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
    deadline = time.monotonic() + 20
    while alive(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not alive(pid)
