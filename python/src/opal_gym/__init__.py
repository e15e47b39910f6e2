"""opal's network simulator as a Gymnasium environment, registered as ``opal/Probing-v0``."""

import gymnasium

from opal_gym._env import ProbingEnv
from opal_gym._layout import Observation, Probe
from opal_gym._process import OpalError
from opal_gym._scheduler import run_scheduler

__all__ = ["Observation", "OpalError", "Probe", "ProbingEnv", "run_scheduler"]

gymnasium.register("opal/Probing-v0", entry_point="opal_gym:ProbingEnv")
