"""The plots of the validation page."""

import numpy as np
from matplotlib.figure import Figure

from .hills import PROFILE_HEIGHTS

MEASURED = {"color": "black", "marker": "o", "markersize": 4, "linestyle": "", "label": "Measured"}


def askervein(masts, tops, turns):
    """Each argument holds our results by the name of their source."""
    figure = Figure((12, 7), layout="constrained")
    lines, (profile, sigma, turning) = figure.subplots(2, 3)
    for index, name in enumerate(masts):
        style = {"marker": ".", "label": name}
        for axes, line in zip(lines, ("A", "AA", "B"), strict=True):
            on = {key: values[masts[name]["line"] == line] for key, values in masts[name].items()}
            if not index:
                axes.errorbar(on["s_m"], on["speedup"], [on["speedup_err_minus"], on["speedup_err_plus"]], **MEASURED)
            axes.plot(on["s_m"], on["predicted"], **style)
            axes.set(title=f"Line {line}, at 10 m", xlabel="Distance (m)", ylabel="K_L − 1", ylim=(-0.8, 1))
        for row, (axes, label) in enumerate(((profile, "K_L − 1"), (sigma, "σu over that upwind"))):
            if not index:
                axes.plot(tops[name][0][row], PROFILE_HEIGHTS, **MEASURED)
            axes.plot(tops[name][1][row], PROFILE_HEIGHTS, **style)
            axes.set(title="Hill top", xlabel=label, ylabel="Height (m)")
        measured, predicted = np.transpose(list(turns[name].values()))
        if not index:
            turning.plot(list(turns[name]), measured, **MEASURED)
        turning.plot(list(turns[name]), predicted, **style)
    turning.set(title="Line A, at 10 m", ylabel="Deviation (degrees)")
    turning.tick_params(axis="x", rotation=45)
    profile.legend()
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    return figure
