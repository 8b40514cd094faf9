"""Wind speeds, gusts and turbulence at real sites. The names below are the public API; see docs/python.md."""

from ._version import __version__
from .api import effective_z0, hill_range_z0, standard_speed, wind_profile, zero_plane
from .case import FASTEST_MILE, WATER, Reference, Settings, Site
from .errors import Fault, InputError, MethodWarning, Notice
from .results import WindProfile

__all__ = [
    "FASTEST_MILE",
    "WATER",
    "Fault",
    "InputError",
    "MethodWarning",
    "Notice",
    "Reference",
    "Settings",
    "Site",
    "WindProfile",
    "__version__",
    "effective_z0",
    "hill_range_z0",
    "standard_speed",
    "wind_profile",
    "zero_plane",
]
