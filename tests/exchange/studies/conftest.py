import pytest

import gumsym as gs


@pytest.fixture
def study(write):
    return lambda text, **options: gs.read_study(write(text, "study.toml"), **options)
