import pytest


@pytest.fixture
def unscreened(monkeypatch):
    """For rates over thousands of samples. Screening takes most of their time, and only adds notices."""
    for module in ("intervals", "description"):
        monkeypatch.setattr(f"gumsym.circular.{module}.sample_notices", lambda *_: [])
