"""A complex result as one `si:complex`, with the covariance that the tables of its two parts cannot hold."""

import math
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from gumsym.decisions.calibration.result import Calibration
from gumsym.display.rounding import Style, figure
from gumsym.exchange.dcc.building import Child, Texts, element, leaf
from gumsym.exchange.dcc.dsi import to_dsi
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.phrases import phrase
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.complex_quantity import ComplexQuantity
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.ellipses import ellipse_coverage, ellipse_factors
from gumsym.units import convert

_DIGITS = 12  # of a covariance: rounded as u is, a thin ellipse would lose its width
_HIGHEST_P = 0.9999


def complex_results(calibration: Calibration, outputs: Sequence[str], texts: Texts) -> Iterator[Element]:
    """Of the outputs that have both parts in the certificate. Where trials are stated in place of a budget, none."""
    for name in dict.fromkeys(map(complex_name, outputs)):
        if not {*part_names(name)} <= {*outputs}:
            continue
        (real, *others), (imag, *_) = (calibration.of(part).results.values() for part in part_names(name))
        stated = _complex(real, imag) if isinstance(real, Budget) and isinstance(imag, Budget) and not others else None
        if stated is not None:
            data = element("data", element("quantity", texts.name(name), stated))
            yield element("result", texts.name(phrase("Results for {name}", name=name)), data)


def _complex(real: Budget, imag: Budget) -> Child:
    """None where there is no ellipse that the D-SI admits."""
    whole, unit = ComplexQuantity(real=real, imag=imag), to_dsi(real.unit)
    k = float(ellipse_factors(Coverage.of(real.p, None if real.p else real.k), whole.dof))
    if not 1 <= k < math.inf:
        return None
    p = real.p or min(round(ellipse_coverage(k, whole.dof), 4), _HIGHEST_P)
    scale = float(convert(1.0, real.unit, unit.unit))
    square = to_dsi(f"({unit.unit})^2")
    variance_scale = scale * scale * float(convert(1.0, f"({unit.unit})^2", square.unit))
    columns = [
        element("si:column", *(_covariance(entry * variance_scale, square.dsi) for entry in column))
        for column in whole.covariance.tolist()
    ]
    region = element(
        "si:ellipsoidalRegion",
        element("si:covarianceMatrix", *columns),
        leaf("si:coverageFactor", f"{k:.3f}"),
        leaf("si:coverageProbability", f"{p:.6f}".rstrip("0")),
    )
    values = (
        leaf(tag, Style().estimate(part.value * scale, part.u * scale))
        for tag, part in (("si:valueReal", real), ("si:valueImag", imag))
    )
    return element("si:complex", *values, leaf("si:unit", unit.dsi), region)


def _covariance(value: float, unit: str) -> Element:
    return element("si:covariance", leaf("si:value", figure(value, _DIGITS)), leaf("si:unit", unit))
