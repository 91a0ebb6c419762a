"""What a command says where it cannot do its job."""

import errno
import io
import re
import sys

import pytest

from gumsym.cli.app import main
from tests.support import EXAMPLES


class Unwritable(io.TextIOWrapper):
    def write(self, text):
        raise self.error


def exit_of(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["gumsym", *map(str, arguments)])
    with pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code


def test_a_full_disk_is_one_message(monkeypatch, tmp_path):
    with Unwritable((tmp_path / "out").open("wb")) as output:
        output.error = OSError(errno.ENOSPC, "No space left on device")
        monkeypatch.setattr(sys, "stdout", output)
        assert exit_of(monkeypatch, "budget", EXAMPLES / "moisture.toml") == "error: No space left on device"


def test_points_need_a_model_with_an_input(monkeypatch, tmp_path):
    message = exit_of(monkeypatch, "new", "y = 2", "--points", "-o", tmp_path / "s.toml")
    assert message == "error: 'y' has no input that could be read at each point"


def test_a_grid_needs_real_numbers(monkeypatch, write):
    assert "a grid takes real numbers" in exit_of(monkeypatch, "series", write("z\n1+2j\n2+3j\n3+1j"), "--grid")


STUDY = 'model = "y = 2*x"\ninputs.x = {kind = "normal", value = 1, u = 0.1, unit = "V"}\n'


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--u", "u", "--U", "U"], "the column of u or that of U, not both"), (["--u", "u", "--k", "2"], "k has no use")],
)
def test_options_of_a_comparison_that_contradict_each_other(options, words, monkeypatch, write):
    table = write("lab,x,u,U\nA,1.1,0.1,0.2\nB,1.2,0.1,0.2")
    assert words in exit_of(monkeypatch, "compare", table, *options)


@pytest.mark.parametrize(
    ("more", "table", "words"),
    [("order = 2", "x\n1.5\n2.5", "a sweep is of first order"), ("", "x,x [V]\n1.5,1.5\n2.5,2.5", "csv: two columns")],
)
def test_what_cannot_be_swept(more, table, words, monkeypatch, write):
    assert words in exit_of(monkeypatch, "sweep", write(STUDY + more, "s.toml"), write(table))


def test_help_lists_every_command(monkeypatch, capsys):
    assert not exit_of(monkeypatch, "--help")
    listed = re.findall(r"^  (\w+)  ", capsys.readouterr().out, re.MULTILINE)
    assert sorted(listed) == ["angles", "budget", "compare", "fit", "new", "series", "sweep"]
