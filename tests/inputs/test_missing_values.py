import numpy as np
import pytest

import gumsym as gs
from tests.support import codes

pytestmark = pytest.mark.usefixtures("quiet")


@pytest.mark.parametrize(
    ("data", "shown"),
    [
        ([20.1, 20.3, 999, 20.2], "999 (1 of 4)"),
        ([20.1, -9999, 20.3, -9999, 999.9], "-9999 and 999.9 (3 of 5)"),
        ([1013.2, 1013.4, 9999.0], "9999"),
        ([5.2, 99.0, 7.9, 3.1], "99"),
        (["4.9971", "+9.9E+37", "4.9968"], "9.9e+37"),
        ([9.91e37, 9.91e37], "9.91e+37"),
        (np.array([20.1, 20.3, -999.9], np.float32), "-999.9"),
        ([512, 498, 65535], "65535"),
    ],
)
def test_a_code_among_readings_is_named(data, shown):
    (notice,) = (notice for notice in gs.readings(data).notices if notice.code == "missing-value")
    assert shown in notice.message


def test_a_code_is_seen_before_the_unit_is_converted(write):
    column = gs.read_table(write("V [mV]\n20.1\n999\n20.3\n"))["V"]
    assert "missing-value" in codes(gs.readings(column, unit="V"))


@pytest.mark.parametrize("data", [[999, 1000, 1000], [99.9, 100.0, 100.0], [99, 99, 98], [999.9, 1013.2, 1013.3]])
def test_nines_among_their_neighbours_are_readings(data):
    assert not gs.readings(data).notices


@pytest.mark.parametrize(("centre", "sd", "decimals"), [(99, 3, 0), (100, 0.1, 1), (999, 30, 0), (80, 15, 0)])
def test_clean_samples_seldom_have_the_notice(centre, sd, decimals):
    samples = np.random.default_rng(1).normal(centre, sd, (300, 8)).round(decimals)
    assert np.mean(["missing-value" in codes(gs.readings(sample)) for sample in samples]) < 0.005
