import pytest

import gumsym as gs

pytestmark = pytest.mark.usefixtures("quiet")


@pytest.mark.parametrize("factory", [gs.readings, gs.angles])
def test_a_mean_inherits_the_doubts_about_its_pooled_sd(factory):
    days = gs.anova([[10.1, 10.2, 999.9, 10.15], [10.1, 10.2, 10.3, 10.25]])
    assert "missing-value" in [notice.code for notice in factory([10.1, 10.2], pooled_sd=days).notices]


def test_but_not_that_about_the_effect_of_the_groups():
    days = gs.anova([[10.1, 10.3, 10.2], [10.3, 10.1, 10.2]])
    assert days.notices
    assert not gs.readings([10.1, 10.2], pooled_sd=days).notices
