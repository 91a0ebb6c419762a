"""Python's operators and NumPy's functions on a quantity. `propagation.arithmetic` gives them their meaning."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

import numpy as np

from gumsym.graph import operations as op
from gumsym.graph.expression import boxed

# Functions of true and false. A quantity has no such answer, and is equal only to itself.
_TESTS = """less less_equal greater greater_equal equal not_equal
    logical_and logical_or logical_not bitwise_and bitwise_or invert""".split()
_ASTROPY_OPERATORS = {"__mul__", "__imul__", "__truediv__", "__itruediv__", "__pow__"}
_UFUNCS = {ufunc for ufunc in op.UFUNCS if ufunc.__name__ not in _TESTS}


@cache
def _arithmetic() -> Any:
    """The package's one import from a higher folder: a computed quantity is a quantity, yet needs a whole budget."""
    from gumsym.propagation import arithmetic

    return arithmetic


class _UnlessAstropyAsks:
    """Astropy takes anything with a `value` for a number of its own, so `c*q` would drop the uncertainty.

    An array leaves an operator to the other operand only if that has `__array_ufunc__ = None`. So it is None to
    astropy's operators, and a method to all else.
    """

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method

    def __get__(self, quantity: object, owner: type | None = None) -> Any:
        asking = sys._getframe(1)
        if asking.f_code.co_name in _ASTROPY_OPERATORS and asking.f_globals["__name__"] == "astropy.units.quantity":
            return None
        return self._method.__get__(quantity, owner)


class QuantityOperators(op.Operators):
    """Whatever keeps the uncertainty gives a quantity, and whatever would drop it says what to write."""

    def _operate(self, operation: op.Operation, operands: tuple[object, ...]) -> Any:
        return _arithmetic().operate(operation, operands)

    def __radd__(self, other: object) -> Any:
        # `sum` starts from 0, which is no term of the user's: beside °C it would count as a temperature.
        if type(other) is int and other == 0:
            return self
        return self._operate(op.ADD, (other, self))

    def __floordiv__(self, other: object) -> Any:
        return np.floor(self / other)

    def __rfloordiv__(self, other: object) -> Any:
        return np.floor(other / self)

    @_UnlessAstropyAsks
    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: object, **options: object) -> Any:
        if method == "__call__" and ufunc in _UFUNCS and not options:
            return _arithmetic().apply(ufunc, operands)
        if ufunc not in op.UFUNCS and not any("O" in types for types in ufunc.types):  # NumPy has no loop to try
            raise TypeError(f"{ufunc.__name__} has no rule for quantities; call it inside a function given to budget")
        return getattr(ufunc, method)(*map(boxed, operands), **options)

    def __float__(self) -> NoReturn:
        raise TypeError(
            "a quantity is not a plain number, since that would drop its uncertainty; for a function of it write "
            "np.sin(q) rather than math.sin(q), and for its estimate alone write q.value"
        )

    __int__ = __float__

    def _sympy_(self) -> NoReturn:
        """SymPy's operators leave their work to the other operand only on this error, so `sympy.pi*q` needs it."""
        from sympy import SympifyError

        advice = "a quantity cannot stand in a SymPy expression; write np.sin(q), or give q as the input of a Symbol"
        raise SympifyError(self, TypeError(advice))

    def __round__(self, digits: int = 0) -> NoReturn:
        raise TypeError("a quantity is rounded where it is written: use q.statement(), f'{q:.2f}' or round(q.value)")

    def __lt__(self, other: object) -> NoReturn:
        raise TypeError(
            "quantities have no order, since that would drop their uncertainty; compare the estimates, as in "
            "q.value < 1, or use conformity() for the probability, and np.maximum(a, b) for the larger of two"
        )

    __le__ = __gt__ = __ge__ = __lt__


class QuantityArray(np.ndarray):  # type: ignore[type-arg, unused-ignore]
    """An array of results. NumPy takes any array of objects for real, and would give 0 for its `imag`."""

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return self._each(lambda item: getattr(item, "real", item))

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return self._each(lambda item: getattr(item, "imag", 0))

    def _each(self, function: Callable[[Any], object]) -> Any:
        return np.frompyfunc(function, 1, 1)(self) if self.dtype == object else function(np.asarray(self))

    def __array_wrap__(self, array: Any, context: object = None, return_scalar: bool = False) -> Any:
        return with_parts(np.asarray(array)) if array.ndim else array[()]

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.angle:
            return self._each(lambda item: np.angle(item, *arguments[1:], **options))
        if function is np.linalg.norm:  # which leaves out the conjugate
            arguments = self._each(lambda item: abs(item) if hasattr(item, "imag") else item), *arguments[1:]
        return with_parts(super().__array_function__(function, types, arguments, options))

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def with_parts(result: Any) -> Any:
    """A plain array of objects as a `QuantityArray`, and all else as it is."""
    return result.view(QuantityArray) if type(result) is np.ndarray and result.dtype == object else result


def _method(ufunc: np.ufunc) -> Callable[..., object]:
    def method(self: QuantityOperators, *others: object) -> object:
        return _arithmetic().apply(ufunc, (self, *others))

    return method


# On an array of objects NumPy has no loop of its own for these: np.sin calls each element's method `sin`.
_METHODS = """sqrt cbrt exp exp2 expm1 log log2 log10 log1p fabs fmod hypot conjugate conj radians deg2rad degrees
    rad2deg sin cos tan arcsin arccos arctan arctan2 sinh cosh tanh arcsinh arccosh arctanh""".split()
for _name in _METHODS:
    setattr(QuantityOperators, _name, _method(getattr(np, _name)))
