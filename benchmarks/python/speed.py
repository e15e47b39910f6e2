"""Times round robin on examples/star.yaml, one probe at a time, and prints the rates as JSON.

Usage: speed.py SCRATCH_FOLDER
Both sides pay for their runs' starts and ends, but not for the JVM's.
"""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from opal_gym import ProbingEnv

STAR = "examples/star.yaml"
RUNS, ROUNDS, PROBES = 10, 3, 10_000

# It notes when each run starts. The first ones warm the JVM up.
PROGRAM = """#!{python}
import json, sys, time
for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "hello":
        reply = dict(protocol=1, name="program")
    elif message["type"] == "start":
        with open({starts!r}, "a") as file:
            print(time.time(), file=file)
        reply, turn = dict(), 0
    elif message["type"] == "choose" and {asks}:
        reply = dict(ask="estimates")
    else:
        reply, turn = dict(probes=[turn % 8]), turn + 1
    print(json.dumps(reply), flush=True)
"""


def decisions(folder: Path, asks: bool) -> float:
    program, starts = folder / "program", folder / "starts"
    starts.write_text("")
    program.write_text(PROGRAM.format(python=sys.executable, starts=str(starts), asks=asks))
    program.chmod(0o755)
    settings = ["schedulers=program", f"replications={RUNS + 1}", "trace=none"]
    options = [f"--plugin={program}", "--threads=1", "--overwrite", f"--out={folder / 'out'}"]
    options += [f"--set={each}" for each in settings]
    subprocess.run([os.environ["OPAL"], "run", STAR, *options], check=True, stdout=sys.stderr)
    times = [float(line) for line in starts.read_text().split()]
    return PROBES * (RUNS // 2) / (times[-1] - times[-1 - RUNS // 2])


def steps(asks: bool) -> float:
    times = []
    with ProbingEnv(STAR, observe=["estimates"] if asks else []) as env:
        for seed in range(RUNS):
            times.append(time.perf_counter())
            env.reset(seed=seed)
            for turn in range(PROBES):
                env.step(turn % 8)
        return PROBES * (RUNS // 2) / (time.perf_counter() - times[-(RUNS // 2)])


def resets() -> float:
    with ProbingEnv(STAR) as env:
        start = time.perf_counter()
        for seed in range(500):
            env.reset(seed=seed)
        return 500 / (time.perf_counter() - start)


def measure(folder: Path) -> dict[str, float]:
    rates = {"resets": resets()}
    for seen in ("counts", "estimates"):
        rates[f"steps with {seen}"] = steps(seen == "estimates")
        rates[f"decisions with {seen}"] = decisions(folder, seen == "estimates")
    return rates


if __name__ == "__main__":
    rounds = [measure(Path(sys.argv[1]).resolve()) for _ in range(ROUNDS)]
    print(
        json.dumps({name: statistics.median(each[name] for each in rounds) for name in rounds[0]})
    )
