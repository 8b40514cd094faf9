"""Wind speeds, gusts and turbulence at real sites. The names below are the public API; see docs/python.md."""

from ._version import __version__
from .api import effective_z0, hill_range_z0, standard_speed, wind_profile, zero_plane
from .case import FASTEST_MILE, WATER, Reference, Settings, Site
from .errors import Fault, InputError, MethodWarning, Notice
from .hills.hill import Hill
from .results import WindProfile
from .workbook.api import WorkbookRun, fill_workbook, import_workbook, new_workbook, run_workbook

__all__ = [
    "FASTEST_MILE",
    "WATER",
    "Fault",
    "Hill",
    "InputError",
    "MethodWarning",
    "Notice",
    "Reference",
    "Settings",
    "Site",
    "WindProfile",
    "WorkbookRun",
    "__version__",
    "effective_z0",
    "fill_workbook",
    "hill_range_z0",
    "import_workbook",
    "new_workbook",
    "run_workbook",
    "standard_speed",
    "wind_profile",
    "zero_plane",
]
