"""One case, from its column on each input sheet."""

from functools import partial
from typing import Any, NamedTuple

from .. import rules
from ..case import Reference
from ..design.factors import DesignSpeed, design_speed
from ..wind.gusts import HOUR
from . import layout
from .job import Case, Message
from .settings_reader import SettingsForm
from .site_reader import SiteForm
from .topography_reader import TopographyForm


class Forms(NamedTuple):
    reference: SiteForm
    target: SiteForm
    reference_ground: TopographyForm
    target_ground: TopographyForm


def _design(reference: SiteForm, column: int, direction: Any, time: Any, settings: SettingsForm) -> DesignSpeed | None:
    choices, before = settings.choices, len(reference.faults)
    speed = reference.read_at(layout.in_unit(layout.REFERENCE["speed"], settings.unit), reference.rows["speed"], column)
    if choices["ten_minute"] and time not in (None, HOUR):
        reference.fault(
            reference.rows["time"], column, "'Settings' says that the speed is a 10-minute mean; clear this cell"
        )
    if choices["directional"] and not isinstance(direction, float):
        reference.fault(
            reference.rows["direction"], column, "the direction factor needs a direction in degrees; enter one"
        )
    if len(reference.faults) > before:
        return None
    design = design_speed(
        speed / settings.unit,
        unit=choices["unit"],
        ten_minute=choices["ten_minute"],
        probability=settings.probability,
        direction=direction if choices["directional"] else None,
        altitude=choices["altitude"],
    )
    if not rules.SPEED.accepts(design.speed):
        reference.fault(
            reference.rows["speed"], column, f"with its factors, {rules.SPEED.complaint(float(design.speed))}"
        )
    return design


def _check_column(number: int, forms: Forms, messages: list[Message]) -> None:
    column = layout.case_column(number)
    for form, other in (forms[:2], forms[1::-1]):
        typed = form.read("case", column)
        if typed not in (None, number):
            text = f"This column is case {number}, whatever its label: it is not run or reported as case {typed}."
            messages.append(Message("Warning", text, number, form.where("case", column)))
        if number not in other.filled_cases:
            problem = (
                f"makes this column case {number}, which is empty on '{other.grid.name}'; fill in both, or clear this "
                "one"
            )
            form.fault(max(form.grid.column(column)), column, problem)


def read_case(number: int, forms: Forms, settings: SettingsForm, messages: list[Message]) -> Case | None:
    """None if it is at fault."""
    reference, target, *grounds = forms
    column, faults = layout.case_column(number), target.faults
    before = len(faults)
    _check_column(number, forms, messages)
    known = {key: reference.read(key, column) for key in ("direction", "latitude", "time", "height")}
    direction, gust_time = target.read("direction", column), target.read("time", column)
    direction = known["direction"] if direction is None else direction
    labels = direction if known["direction"] is None else known["direction"], direction
    design = _design(reference, column, labels[0], known["time"], settings)
    reference_site, site = (
        form.site(
            column,
            *form.hill(
                number, ground, label, partial(settings.elevation_map, prefix) if settings.uses_map(prefix) else None
            ),
        )
        for form, ground, label, prefix in zip((reference, target), grounds, labels, ("reference_", ""), strict=True)
    )
    if len(faults) > before or not (site and reference_site and design):
        return None
    wind = Reference(
        design.speed, known["latitude"], height=known["height"], site=reference_site, averaging_time=known["time"]
    )
    blame = {"speed": reference.where("speed", column), "": target.where("changes", column)}
    blame["reference z0"] = reference.where("changes", column)
    for name, ground in zip(("reference hill", "hill"), grounds, strict=True):
        blame[name] = ground.grid.where(ground.shape_rows[-1] + 1, layout.topography_column(number))
    if direction is None and site.hill:
        direction = float(site.direction)
    return Case(number, direction, wind, site, gust_time, design, blame)
