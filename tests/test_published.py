import pytest

from tests import published
from tests.support import ROOT


@pytest.mark.parametrize("example", published.EXAMPLES)
def test_figures_are_as_printed(example):
    assert [figure for figure in published.computed(example) if figure.gap > figure.places] == []


def test_the_verification_page_is_current():
    assert (ROOT / "docs/verification.md").read_text("utf-8") == published.page()
