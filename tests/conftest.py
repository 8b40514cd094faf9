import shutil

import pytest

from e0108py import new_workbook


@pytest.fixture(scope="session")
def flat_original(tmp_path_factory):
    return new_workbook(tmp_path_factory.mktemp("original") / "site.xlsx", example="flat-coast")


@pytest.fixture
def flat(flat_original, tmp_path):
    """A copy of the flat example: four cases, with a zero plane and water, at nine heights."""
    return shutil.copy(flat_original, tmp_path) and tmp_path / "site.xlsx"
