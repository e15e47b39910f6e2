#!/usr/bin/env python3
"""Draws probes in proportion to the noise in the logarithm of their delivery rate."""
import json
import math
import random
import sys

for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "hello":
        reply = {"protocol": 1, "name": "noisiest", "options": {"batch": 100}}
    elif message["type"] == "start":
        draws = random.Random(message["seed"])
        batch = int(message["options"]["batch"])
        reply = {}
    else:
        counts = zip(message["resolved"], message["received"])
        noise = [math.sqrt((tried - got + 1) / (got + 1)) for tried, got in counts]
        reply = {"probes": draws.choices(range(len(noise)), noise, k=batch)}
    print(json.dumps(reply), flush=True)
