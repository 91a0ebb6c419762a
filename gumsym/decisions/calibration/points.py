"""`calibrate`: one model at many points."""

from collections.abc import Hashable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

from gumsym.arguments import key_name, text
from gumsym.decisions.calibration.gathering import gathered
from gumsym.decisions.calibration.one_point import CalibrationPoint, Presentation, judged_outcomes
from gumsym.decisions.calibration.particulars import read_particulars
from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.outcomes import Outcome, Procedure
from gumsym.decisions.real_forms import real_points
from gumsym.decisions.roles import find_roles, is_an_error
from gumsym.errors import InputError, brief, nearest, within
from gumsym.modelling.model import Model, as_model
from gumsym.modelling.parts import output_of
from gumsym.modelling.scalar_form import by_element
from gumsym.notices import Notice, held_back, issue
from gumsym.notices.decisions import ROLES_UNSETTLED
from gumsym.propagation.monte_carlo.simulation import condensed
from gumsym.quantities.complex_quantity import AnyQuantity, any_quantities_of, by_part
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import Quantity
from gumsym.units import unit_text

_ONLY_POINT = "1"


def calibrate(
    model: object,
    points: Mapping[Any, Mapping[Any, Any]],
    *,
    output: object = None,
    p: float | None = None,
    k: float | None = None,
    coverage: str = "t",
    tolerance: object = None,
    nominal: object = None,
    rule: str | None = None,
    guard: float | None = None,
    risk: float | None = None,
    indication: object = None,
    reference: object = None,
    u_unit: object = None,
    title: str | None = None,
    certificate: object = None,
) -> Calibration:
    """The budget and the verdict of each point. A quantity that stands in several points correlates them.

    `points` maps each label to its inputs. `tolerance` and `nominal` are as for `conformity`, each one for all points
    or a mapping by label, in which None leaves a point unjudged. A percentage is of the point's reference value.

    `indication` and `reference` name what stands beside the result in a certificate; for an error they are found from
    the model. `u_unit` is the unit of U there, which may be "%" or "ppm". `certificate` maps the keys of a study's
    `[certificate]` to the facts.
    """
    given_model = as_model(model)
    model, inputs = real_points(given_model, _inputs_by_label(given_model, points))
    name = output_of(model, output)
    Coverage.of(p, k)
    decision = {key: given for key, given in (("rule", rule), ("guard", guard), ("risk", risk)) if given is not None}
    if tolerance is None and (decision or nominal is not None):
        raise InputError(f"{next(iter(decision), 'nominal')} needs a tolerance")
    # For two points, [0.1, 0.2] may be a half-width for each, or the two deviations for both.
    if (
        len(inputs) == 2
        and isinstance(tolerance, list)
        and all(isinstance(x, int | float) and x > 0 for x in tolerance)
    ):
        raise InputError("give a tolerance for each point as a mapping by label, and two deviations as a tuple")
    tolerances, nominals = _by_label("tolerance", tolerance, inputs), _by_label("nominal", nominal, inputs)
    settled = {}
    for label, own in inputs.items():
        limits = {"tolerance": tolerances[label], "nominal": nominals[label], **decision}
        settled[label] = CalibrationPoint(own, {} if tolerances[label] is None else {name: limits})
    presentation = Presentation(_name_or_none(indication), _name_or_none(reference), unit_text(u_unit))
    procedure = Procedure(model, [name], {"p": p, "k": k, "coverage": coverage})
    particulars = None if certificate is None else read_particulars(certificate)
    found = calibration_of(procedure, settled, {name: presentation})
    return replace(found, title=text("title", title), certificate=particulars)


def _name_or_none(given: object) -> str | None:
    return None if given is None else key_name(given)


def _inputs_by_label(model: Model, points: object) -> dict[Hashable, dict[str, AnyQuantity]]:
    if not isinstance(points, Mapping) or not points:
        raise InputError(f"points must map the label of each point to its inputs, got {brief(points)}")
    if len({str(label) for label in points}) < len(points):
        raise InputError("two points have labels that are written alike; name them apart")
    inputs = {}
    for label, given in points.items():
        with within(f"point '{label}'"):
            if not hasattr(given, "items"):
                raise InputError(f"inputs must be a mapping keyed by name or Symbol, got {brief(given)}")
            inputs[label] = any_quantities_of(by_element(model, given))
    return inputs


def _by_label(option: str, given: object, points: Mapping[Hashable, object]) -> Mapping[Hashable, object]:
    """An option that is one for all points, or a mapping with one for each."""
    if not hasattr(given, "items"):
        return dict.fromkeys(points, given)
    each = dict(given.items())
    for label in each:
        if label not in points:
            raise InputError(f"{option} names no point with {brief(label)}{nearest(str(label), map(str, points))}")
    for label in points:
        if label not in each:
            raise InputError(f"{option} lacks the point {brief(label)}; give None for a point that has none")
    return each


def calibration_of(
    procedure: Procedure, points: Mapping[Hashable, CalibrationPoint], asked: Mapping[str, Presentation]
) -> Calibration:
    """`asked` has the outputs that get a table, the main one first. Each kind of notice is issued once."""
    inputs = {label: by_part(point.inputs) for label, point in points.items()}
    detected = {name for point in points.values() for name, limits in point.limits.items() if "gross" in limits}
    presentations, doubts = _presentations(asked, procedure.model, inputs, detected)
    doubts = procedure.worded(doubts)
    procedure = _with_outputs_beside(procedure, presentations)

    outcomes: dict[Hashable, dict[str, Outcome]] = {}
    new: dict[Hashable, list[Notice]] = {}
    for label, point in points.items():
        with within(f"point '{label}'"), held_back() as new[label]:
            found = judged_outcomes(procedure, point, presentations)
        outcomes[label] = {name: _without_trials(outcome) for name, outcome in found.items()}
    notices = {label: [n for outcome in found.values() for n in outcome.notices] for label, found in outcomes.items()}
    calibration = Calibration(
        model=procedure.model,
        output=next(iter(presentations)),
        inputs=inputs,
        _outcomes=outcomes,
        _presentations=presentations,
        notices=(*doubts, *gathered(notices)),
    )
    _check_units_of_U(calibration)
    issue([*doubts, *procedure.worded(gathered(new))])
    return calibration


def _with_outputs_beside(procedure: Procedure, presentations: Mapping[str, Presentation]) -> Procedure:
    """An indication or a reference value that is an output of the model must be worked out too."""
    beside = [name for shown in presentations.values() for name in (shown.indication, shown.reference)]
    needed = [*procedure.outputs, *(name for name in beside if name and name in procedure.model.outputs)]
    return replace(procedure, outputs=list(dict.fromkeys(needed)))


def at_one_point(
    model: Model, inputs: Mapping[str, Quantity], outcomes: Mapping[str, Outcome], asked: Mapping[str, Presentation]
) -> Calibration:
    """Results that are worked out already, as a calibration."""
    detected = {name for name, outcome in outcomes.items() if outcome.detection}
    presentations, doubts = _presentations(asked, model, {_ONLY_POINT: inputs}, detected)
    notices = dict.fromkeys(notice for outcome in outcomes.values() for notice in outcome.notices)
    return Calibration(
        model=model,
        output=next(iter(asked)),
        inputs={_ONLY_POINT: inputs},
        notices=(*doubts, *notices),
        _outcomes={_ONLY_POINT: outcomes},
        _presentations=presentations,
    )


def _presentations(
    asked: Mapping[str, Presentation],
    model: Model,
    inputs: Mapping[Hashable, Mapping[str, Quantity]],
    detected: Set[str],
) -> tuple[dict[str, Presentation], Sequence[Notice]]:
    """What was `asked` for, with the roles that the model shows, and any doubts about those.

    The outputs in `detected` have detection limits, and get no roles: a gross effect less its background only looks
    like an error.
    """
    for given in asked.values():
        given.check(model)
    with held_back() as doubts:
        found = {
            name: given if name in detected else _completed(given, model, name, inputs) for name, given in asked.items()
        }
    return found, doubts


def _completed(
    given: Presentation, model: Model, output: str, inputs: Mapping[Hashable, Mapping[str, Quantity]]
) -> Presentation:
    """With the indication and the reference value from the model, as far as the user has not named them."""
    if given.indication and given.reference:
        return given
    indication, reference, assumed = find_roles(model, output, list(inputs.values()))
    if assumed and not (given.indication or given.reference):
        issue([ROLES_UNSETTLED.notice(output=output, indication=indication, reference=reference)])
    is_other_way_round = reference == given.indication or indication == given.reference
    if is_other_way_round:
        indication, reference = reference, indication
    return given._replace(indication=given.indication or indication, reference=given.reference or reference)


def _check_units_of_U(calibration: Calibration) -> None:
    """Refuse a `u_unit` that does not fit now, and not when a report is half written."""
    for name, shown in calibration._presentations.items():
        if shown.u_unit:
            with within(f"u_unit of '{name}'"):
                _check_unit_of_U(calibration.of(name), shown.u_unit)


def _check_unit_of_U(output: Calibration, u_unit: str) -> None:
    for line in output._lines:
        line.U_in(u_unit)
    is_part_of_result = not output.reference and output._lines[0].is_U_relative_in(u_unit)
    if is_part_of_result and any(map(is_an_error, output.budgets.values())):
        raise InputError(
            f"U in {u_unit} would be a part of the error itself; name the input or output that is the reference value "
            "with reference="
        )


def _without_trials(outcome: Outcome) -> Outcome:
    """The trials of a few hundred points would fill the memory."""
    if outcome.simulation is None:
        return outcome
    return replace(outcome, simulation=condensed(outcome.simulation))
