"""Property tests draw the same examples on every run, and no test leaves a record on disk."""

import os

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

os.environ["IBTEACH_PROGRESS"] = "off"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "fresh", settings.get_profile("seeded"), derandomize=False, max_examples=200, print_blob=True
)
settings.load_profile("seeded")

# Hypothesis also draws the constants of whichever of our modules are loaded, and those depend on
# the tests that ran earlier in the process. No setting turns that off.
assert callable(providers._get_local_constants)
providers._get_local_constants = providers.Constants
