"""The design steps against published figures. Each function returns our values over theirs."""

import numpy as np

from e0108py import Reference, Settings, Site, exceedance, hand_calculation, wind_profile

from .flat import WORKED_EXAMPLES


def load_factors():
    """ESDU 82026 Table B1.1: the risks, and the return periods."""
    ours = exceedance(np.sqrt([1.0, 1.1, 1.2, 1.3, 1.333, 1.4, 1.5, 1.6, 1.7]))
    risks, periods = [64, 34, 15, 6.7, 5.0, 2.8, 1.2, 0.48, 0.20], [50, 121, 298, 725, 976, 1767, 4310, 10530, 25640]
    return 100 * ours.risk / risks, ours.return_period / periods


def by_hand(table):
    heights, site = {
        "11.1": (np.array([5, 10, 20, 40, 60, 81.5, 100]) + 8.8, Site([0.4, 0.03], [500], 8.8)),
        "11.2": ([5, 10, 20, 40, 60, 80, 100], Site([0.03, 0.4, 0.03], [500, 2000])),
    }[table]
    return (
        hand_calculation(heights, Reference(22 * 1.155, 52, site=Site(0.01)), site).mean_speed / WORKED_EXAMPLES[table]
    )


def allsop():
    """An independent calculation of Allsop's procedure, from the sea to 500 m inside a town."""
    wind = wind_profile(
        [5, 10, 20, 50, 100, 200], Reference(25, 52), Site([0.3, 0.003], [500]), settings=Settings(method="Allsop")
    )
    theirs = [
        [19.50, 24.34, 29.23, 35.86, 39.62, 43.19],
        [0.257, 0.207, 0.168, 0.119, 0.096, 0.076],
        [37.06, 41.94, 46.37, 50.84, 52.87, 54.71],
    ]
    return np.array([wind.mean_speed, wind.intensity(), wind.peak_speed]) / theirs
