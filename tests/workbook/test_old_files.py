import pytest

from e0108py import Hill, InputError, Reference, Site, import_workbook, run_workbook, wind_profile

from ..support import block, convert, e0108, edit, sheet_rows, sheet_text
from .old_files import OLD_SPEEDS, R, T, Y, Z, old_cells, old_hill, write_xlsb, write_xlsx

FORMATS = [".xlsx", ".xls", ".xlsb", ".ods"]
FLAT = wind_profile([10, 40], Reference(25, 50), Site([0.1, "water"], [900], 2))
HILLY = wind_profile([10, 40], Reference(23, 50), Site(0.03, hill=Hill((Y, Z), axis=90), direction=270))


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    """A flat, a hilly and a broken file in each format."""
    folder = tmp_path_factory.mktemp("old")
    kinds = {"flat": old_cells(), "hilly": old_cells() | old_hill(), "broken": old_cells() | {f"{T}!C12": "#DIV/0!"}}
    files = [write_xlsx(folder / f"{name}.xlsx", cells) for name, cells in kinds.items()]
    for name, cells in kinds.items():
        write_xlsb(folder / f"{name}.xlsb", cells)
    for ending in ("xls", "ods"):
        convert(files, ending, folder)
    return folder


def speeds(path, case):
    return list(block(path, "Wind speed", "Vz (m/s)", case).values())


@pytest.mark.parametrize("ending", FORMATS)
def test_a_flat_old_file_runs_directly_and_is_compared(old, ending, tmp_path):
    path = run_workbook(old / f"flat{ending}", tmp_path / "out.xlsx").path
    assert speeds(path, 1) == FLAT.mean_speed.tolist()
    assert "switched off" in sheet_text(path, "v-component turbulence")
    assert sheet_rows(path, R)[2][5] == "=Airfield"
    table = [row[1:7] for row in sheet_rows(path, "Old against new")[6:]]
    assert [row[:4] for row in table] == [[1, "Vz (m/s)", 10, 20], [1, "Vz (m/s)", 40, 30], [1, "Vgz (m/s)", 10, 38]]
    assert table[1][4:] == pytest.approx([FLAT.mean_speed[1], 100 * (FLAT.mean_speed[1] / OLD_SPEEDS[1] - 1)])


@pytest.mark.parametrize("ending", FORMATS)
def test_the_word_hilly_is_no_tick_and_an_error_cell_is_no_blank(old, ending, tmp_path):
    for name, where in (("hilly", f"{T}!D13"), ("broken", f"{T}!C12")):
        with pytest.raises(InputError) as caught:
            run_workbook(old / f"{name}{ending}", tmp_path / "out.xlsx")
        assert [fault.where for fault in caught.value.faults] == [where]


@pytest.mark.parametrize("ending", FORMATS)
def test_import_asks_for_the_tick_and_the_answer_runs(old, ending, tmp_path):
    new = tmp_path / "new.xlsx"
    notes = "\n".join(import_workbook(old / f"hilly{ending}", new))
    for words in ("Read 2 case(s)", "Assumed flat", "Assumed Yes", f"Question, {T}!D13", "wind's arrow", "ours differ"):
        assert words in notes
    assert "Is this case hilly?" in sheet_text(new, "Import notes")
    with pytest.raises(InputError, match=f"{T}!D13"):
        run_workbook(new)
    path = run_workbook(edit(new, {f"{T}!D13": "Yes"})).path
    assert (speeds(path, 1), speeds(path, 2)) == (FLAT.mean_speed.tolist(), HILLY.mean_speed.tolist())


def test_the_command_takes_the_ticks_and_writes_macros(old, tmp_path):
    new = tmp_path / "new.xlsm"
    done = e0108("import", old / "hilly.xls", "-o", new, "--hilly-target", "2")
    assert (done.returncode, "Question" in done.stdout) == (0, False)
    assert speeds(run_workbook(new).path, 2) == HILLY.mean_speed.tolist()
    assert e0108("import", old / "flat.xls", "-o", new).returncode == 2


def test_an_error_cell_is_still_refused_after_import(old, tmp_path):
    assert any("#DIV/0!" in note for note in import_workbook(old / "broken.xls", tmp_path / "new.xlsx"))
    with pytest.raises(InputError, match=f"{T}!C12"):
        run_workbook(tmp_path / "new.xlsx")


@pytest.mark.parametrize(
    "cells",
    [
        {f"{R}!B8": "Reference wind speed (m/s)", f"{R}!B9": "Latitude (degree)"},
        {f"{R}!B9": "Basic pressure (Pa)"},
        {f"{T}!B12": "Altitude (m)"},
    ],
)
def test_another_layout_is_refused(cells, tmp_path):
    path = write_xlsx(tmp_path / "other.xlsx", old_cells() | cells)
    for call in (lambda: import_workbook(path, tmp_path / "new.xlsx"), lambda: run_workbook(path)):
        with pytest.raises(InputError, match=r"site!B\d+"):
            call()
    assert list(tmp_path.iterdir()) == [path]


def test_our_own_workbook_imports_with_its_settings(flat):
    expected = run_workbook(edit(flat, {"Settings!C6": "stepwise"})).profiles[4].mean_speed
    import_workbook(flat, flat.with_name("new.xlsm"))
    assert run_workbook(flat.with_name("new.xlsm")).profiles[4].mean_speed.tolist() == expected.tolist()
