import pytest

import gumsym as gs
from tests.support import near, users_registry
from tests.units.shorthand import q


@pytest.mark.parametrize("host", [q(300, "mg/kg"), q(30, "deg"), q(100, None)])
def test_an_effect_in_percent_may_be_relative(host):
    with pytest.raises(gs.UnitError, match="relative="):
        host.plus(gs.rectangular(0, 1, unit="%"))


def test_a_specification_in_pint_quantities():
    own = users_registry()
    given = {"of_reading": 0.1 * own.percent, "of_range": 1e-3, "full_scale": 10, "offset": 2 * own.mV}
    assert gs.accuracy(5, unit="V", **given).half_width == near(0.017)
    with pytest.raises(gs.InputError, match="give unit="):
        gs.accuracy(0, **given)
