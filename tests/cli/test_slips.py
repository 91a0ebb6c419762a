import pytest

import gumsym as gs
from tests.cli.test_commands import run as run
from tests.support import EXAMPLES


def test_the_version(run):
    assert run("--version") == f"gumsym {gs.__version__}\n"


def test_a_new_study_on_the_screen(run, write):
    assert gs.read_study(write(run("new", "y = a*b"), "new.toml")).model.inputs == ("a", "b")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["budget", EXAMPLES / "moisture.toml", "--format", "pdf"], "needs a file: add -o"),
        (["series", EXAMPLES / "table13.txt", "more.txt"], "unexpected argument 'more.txt'"),
        (["fit", EXAMPLES / "platinum_points.csv", "R = a*t", "--u", "R=1", "--u", "R=2"], "gives 'R' twice"),
        (["sweep", EXAMPLES / "pressure_gauge.toml", EXAMPLES / "pressure_gauge.csv"], "its own table of [points]"),
    ],
    ids=["binary", "extra", "twice", "points"],
)
def test_a_slip_is_named(arguments, words, run):
    assert words in run(*arguments)
