import pytest

import gumsym as gs


@pytest.fixture
def written(tmp_path):
    def report(obj, extension, **options):
        gs.report(obj, path := tmp_path / f"report.{extension}", **options)
        return path

    return report


@pytest.fixture
def text_of(written):
    """A report as plain text, on one line and with single blanks."""
    return lambda obj, **options: " ".join(written(obj, "txt", **options).read_text("utf-8").split())
