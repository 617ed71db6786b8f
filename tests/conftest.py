import math
import os
import tempfile

# Test workers run side by side, and threaded BLAS would only make them fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

from tca.cli import progress
from tca.stages.part import forget

progress.QUIET_SECONDS = math.inf  # what a command prints must not depend on the machine's speed

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    """One run's workers and child processes share a cache folder, which is never the user's."""
    if not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory(prefix="tca-cache-")
        os.environ["TCA_CACHE_DIR"] = folder.name
        config.add_cleanup(folder.cleanup)


@pytest.fixture
def monkeypatch(monkeypatch):
    """Patched code must run, and what it gives must not be remembered for other tests."""
    forget()
    yield monkeypatch
    forget()
