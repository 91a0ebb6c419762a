import gc
import warnings

import pytest
from hypothesis import HealthCheck, settings

import gumsym as gs

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# With SymPy, SciPy, pandas and all the tests in memory, each full collection takes a good part of a second.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="module")
def _earlier_objects_set_aside():
    """What the modules before have left is mostly there to stay, so no later collection need walk through it."""
    gc.collect()
    gc.freeze()


@pytest.fixture
def quiet():
    """For tests that read notices from results, or that are about something else."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gs.GumsymWarning)
        yield


@pytest.fixture
def write(tmp_path):
    def written(content, name="file.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return written
