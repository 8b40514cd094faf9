"""Making a new workbook file."""

from pathlib import Path

from ..errors import refusal
from .examples import example_inputs
from .saving import replacing
from .template.build import build


def check_new_path(path: Path, overwrite: bool) -> None:
    if path.suffix.lower() != ".xlsx":
        raise refusal(str(path), "must end in .xlsx")
    if path.exists() and not overwrite:
        raise refusal(str(path), "already exists; choose another name, or use --force to replace it")


def create(path: Path, *, example: bool | str, legacy_names: bool, overwrite: bool) -> None:
    check_new_path(path, overwrite)
    package = build(example_inputs(example) if example else {}, legacy_names=legacy_names)
    with replacing(path) as file:
        package.save(file)
