"""Property tests draw the same examples on every run, and no test leaves a record on disk."""

import os

from hypothesis import HealthCheck, settings

os.environ["IBTEACH_PROGRESS"] = "off"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
