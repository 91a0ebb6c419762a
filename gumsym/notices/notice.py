"""What a notice is: a code, a template and its values."""

from collections.abc import Iterable
from dataclasses import dataclass

from gumsym.phrases import Phrase


@dataclass(frozen=True, slots=True)
class Notice:
    """A doubt that does not stop the work: a stable code, what to do, and the inputs concerned.

    It is a `remark` where the result errs on the safe side. A remark is kept and shown, but raises no warning.
    """

    code: str
    message: str
    inputs: tuple[str, ...] = ()
    remark: bool = False

    def __str__(self) -> str:
        return f"[{self.code}] " + self.message

    def to_dict(self) -> dict[str, object]:
        return {"code": self.code, "message": str(self.message), "inputs": list(self.inputs), "remark": self.remark}


@dataclass(frozen=True)
class Code:
    """A kind of doubt. `when` and `remedy` are its row in the manual.

    A result inherits the notices of its inputs. `in_chains` is false for a doubt about one evaluation or its
    interval, which the next model does not use. `in_simulations` is false for a doubt about linearisation, since
    Monte Carlo runs each input through its own model.
    """

    name: str
    when: str
    remedy: str
    in_chains: bool = True
    in_simulations: bool = True

    def template(self, text: str, *, remark: bool = False) -> "Template":
        """One of this code's messages, as a literal with named fields."""
        return Template(self, text, remark)


@dataclass(frozen=True)
class Template:
    """One message of a code, still without its values."""

    code: Code
    text: str
    remark: bool

    def notice(self, inputs: Iterable[str] = (), /, **values: object) -> Notice:
        """The notice about these inputs. A value that holds words is a phrase, so that it is translated too."""
        return Notice(self.code.name, Phrase(self.text, values), tuple(inputs), self.remark)
