"""From cells to a checked job. Every fault is found before any is reported."""

import math
from collections.abc import Collection
from typing import Any, NamedTuple

from ..case import Reference, Settings
from ..errors import Fault, InputError, refusal
from . import layout, limits, snapshot
from .form import Form, find_labels
from .grid import Book, Grid, wanted_sheets
from .job import Case, Job, Message
from .site_reader import SiteForm
from .topography_reader import TopographyForm


class Forms(NamedTuple):
    reference: SiteForm
    target: SiteForm
    reference_ground: TopographyForm
    target_ground: TopographyForm


def _format_row(book: Book) -> int | None:
    return find_labels(book[layout.SETTINGS], {"format": layout.FORMAT}).get("format")


def is_ours(book: Book) -> bool:
    """Whether the workbook comes from our template."""
    return bool(_format_row(book) or (book.spelling(layout.TERRAIN_ROUGHNESS) and book.spelling(snapshot.SHEET)))


def open_forms(book: Book, faults: list[Fault], messages: list[Message]) -> Forms:
    """Raises InputError if the workbook's format or layout is not one that can be read."""
    settings, row = Form(book[layout.SETTINGS], {}, faults), _format_row(book)
    if row and (version := settings.read_at(layout.FORMAT, row, layout.SETTING_COLUMN) or 0) > layout.FORMAT_VERSION:
        problem = (
            f"the workbook has format {version}, from a newer e0108py; this one reads format {layout.FORMAT_VERSION}"
        )
        raise refusal(settings.grid.where(row, layout.SETTING_COLUMN), f"{problem}, so upgrade it")
    for name in layout.INPUT_SHEETS:
        found = wanted_sheets(book.names, [name])
        if len(found) > 1:
            faults.append(Fault(f"{found[1]}!A1", f"has nearly the same name as '{found[0]}'; rename one of them"))
        elif not found and name in layout.SITE_SHEETS:
            faults.append(
                Fault(f"{name}!A1", "the workbook has no such sheet; restore it, or start again with 'e0108 new'")
            )
    ours = is_ours(book)
    forms = Forms(
        SiteForm(book[layout.REFERENCE_SITE], layout.REFERENCE, faults, ours),
        SiteForm(book[layout.TARGET_SITE], layout.TARGET, faults, ours),
        *(TopographyForm(book, name, faults, messages, ours) for name in layout.TOPOGRAPHY_SHEETS),
    )
    if faults:
        raise InputError(faults)
    return forms


def read_job(book: Book, skipping: Collection[int] | None = None) -> Job:
    """Raises InputError, with each fault at its sheet and cell. With `skipping`, every other case is read, whatever
    the range."""
    faults: list[Fault] = []
    messages: list[Message] = []
    reference, target, *grounds = open_forms(book, faults, messages)
    choices, frequencies = _read_settings(book[layout.SETTINGS], faults)
    settings = Settings(procedure=choices["procedure"])
    heights, options = _read_heights(target), _read_options(target)
    job = Job(target.name(), reference.name(), heights, frequencies, options, choices, settings, messages=messages)
    numbers = _case_numbers(reference, target, messages, skipping)
    _check_size(job, len(numbers), target)
    for number in numbers:
        case = _read_case(number, reference, target, grounds, job)
        if case:
            job.cases.append(case)
    if faults:
        raise InputError(faults)
    return job


def read_options(book: Book) -> dict[str, bool]:
    """The options alone, with no complaint about them."""
    return _read_options(SiteForm(book[layout.TARGET_SITE], layout.TARGET, [], is_ours(book)))


def _read_options(target: SiteForm) -> dict[str, bool]:
    # Beside its tick boxes, the original program may show any caption.
    form = Form(target.grid, layout.OPTIONS, [] if target.original else target.faults, column=1)
    options = {key: form.read(key, layout.LABEL_COLUMN) is not False for key in layout.OPTIONS}
    if not any(wanted for key, wanted in options.items() if key != "delete"):
        target.fault(form.rows["mean"], layout.LABEL_COLUMN, "every output is switched off; enter Yes for at least one")
    return options


def _read_settings(grid: Grid, faults: list[Fault]) -> tuple[dict[str, Any], list[float]]:
    """Each setting is found by its label alone, so one that the workbook lacks takes its default."""
    form = Form(grid, {}, faults)
    choices, rows = {}, {}
    for key, entry in layout.SETTING_ENTRIES.items():
        rows[key] = find_labels(grid, {key: entry}).get(key, 0)
        value = form.read_at(entry, rows[key], layout.SETTING_COLUMN)
        choices[key] = entry.default if value is None else value
    low, high = choices["lowest_frequency"], choices["highest_frequency"]
    if low > high:
        row = rows["lowest_frequency"] or rows["highest_frequency"]
        form.fault(row, layout.SETTING_COLUMN, f"the frequencies run from {low:g} down to {high:g} Hz; swap them")
    steps = max(math.ceil(choices["per_decade"] * math.log10(high / low) - 1e-9), 1)
    return choices, sorted({float(f"{low * (high / low) ** (step / steps):.12g}") for step in range(steps + 1)})


def _read_heights(target: SiteForm) -> list[float]:
    first = target.rows["range"] + 1
    rows = list(target.grid.column(layout.HEIGHT_COLUMN, first)) or [first]
    if len(rows) > limits.HEIGHTS:
        problem = f"there are {len(rows):,} heights, and the limit is {limits.HEIGHTS:,}; remove some"
        target.fault(rows[limits.HEIGHTS], layout.HEIGHT_COLUMN, problem)
        return []
    return sorted({target.read_at(layout.HEIGHTS, row, layout.HEIGHT_COLUMN) for row in rows} - {None})


def _case_numbers(
    reference: SiteForm, target: SiteForm, messages: list[Message], skipping: Collection[int] | None
) -> list[int]:
    """The filled cases within the range to run."""
    filled = sorted(reference.filled_cases() | target.filled_cases())
    if not filled:
        problem = "no case is filled in; fill in column C here and on 'Target site'"
        reference.fault(reference.rows["speed"], layout.FIRST_CASE_COLUMN, problem)
        return []
    if filled[-1] > limits.CASES:
        form = target if filled[-1] in target.filled_cases() else reference
        column = layout.case_column(filled[-1])
        problem = f"this is case {filled[-1]:,}, and the limit is {limits.CASES:,}; split the study into workbooks"
        form.fault(max(form.grid.column(column)), column, problem)
        raise InputError(form.faults)
    if skipping is not None:
        return [number for number in filled if number not in skipping]
    first, last = (
        target.read("range", layout.FIRST_CASE_CELL_COLUMN),
        target.read("range", layout.LAST_CASE_CELL_COLUMN),
    )
    chosen = [number for number in filled if (first or 1) <= number <= (last or limits.CASES)]
    if not chosen:
        target.fault(
            target.rows["range"],
            layout.FIRST_CASE_CELL_COLUMN if first else layout.LAST_CASE_CELL_COLUMN,
            f"no filled case lies from {first or 1} to {last or 'the end'}; enter a range within {filled[0]} to "
            f"{filled[-1]}, or leave both cells blank",
        )
    elif last and last > filled[-1]:
        where = target.where("range", layout.LAST_CASE_CELL_COLUMN)
        messages.append(
            Message("Warning", f"The range runs to case {last}, but the last is {filled[-1]}.", where=where)
        )
    return chosen


def _check_size(job: Job, cases: int, target: SiteForm) -> None:
    per_height = 20 + 3 * (len(job.frequencies) + 3) * job.options["spectra"]
    total = cases * len(job.heights) * per_height
    if total > limits.OUTPUT_CELLS:
        target.fault(
            target.rows["range"],
            layout.LAST_CASE_CELL_COLUMN,
            f"{cases:,} cases at {len(job.heights):,} heights would fill {total:,} cells, and the limit is "
            f"{limits.OUTPUT_CELLS:,}; run fewer cases or heights at a time, or switch the spectra off",
        )
        raise InputError(target.faults)


def _read_case(
    number: int, reference: SiteForm, target: SiteForm, grounds: list[TopographyForm], job: Job
) -> Case | None:
    column, faults = layout.case_column(number), target.faults
    before = len(faults)
    for form in (reference, target):
        typed = form.read("case", column)
        if typed not in (None, number):
            text = f"This column is case {number}, whatever its label: it is not run or reported as case {typed}."
            job.messages.append(Message("Warning", text, number, form.where("case", column)))
    known = {key: reference.read(key, column) for key in ("direction", "latitude", "speed", "time", "height")}
    direction, gust_time = target.read("direction", column), target.read("time", column)
    direction = known["direction"] if direction is None else direction
    labels = direction if known["direction"] is None else known["direction"], direction
    reference_site, site = (
        form.site(column, *form.hill(number, ground, label))
        for form, ground, label in zip((reference, target), grounds, labels, strict=True)
    )
    if len(faults) > before or not (site and reference_site):
        return None
    wind = Reference(
        known["speed"], known["latitude"], height=known["height"], site=reference_site, averaging_time=known["time"]
    )
    blame = {"speed": reference.where("speed", column), "": target.where("z0", column)}
    for name, ground in zip(("reference hill", "hill"), grounds, strict=True):
        blame[name] = ground.grid.where(ground.shape_rows[-1] + 1, layout.topography_column(number))
    if direction is None and site.hill:
        direction = float(site.direction)
    return Case(number, direction, wind, site, gust_time, blame)
