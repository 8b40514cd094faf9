"""The range of the method, and a notice for each way of leaving it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .errors import Notice
from .flow import Flow
from .numerics import Array, Mask
from .wind import allsop
from .wind.roughness_change import deaves_divisor, least_divisor

STRONG_WIND = 10.0  # m/s: the atmosphere is neutral above this (ESDU 82026 section 2.1)
EXTREME_WIND = 70.0  # m/s: beyond any mapped hourly mean, so more likely a slip of unit or height
LOW_LATITUDE = 15.0
SHORT_FETCH = 50.0  # m: our choice; a real boundary between terrains is no sharper than this
ROUGHEST_TERRAIN = 3.0  # m: twice the largest z0 that ESDU 01008 quotes, for the Welsh hills
PROCEDURE_SPREAD = 0.05


def notice(code: str, cases: Mask | np.bool_, message: str) -> Iterator[Notice]:
    """Yield a notice if it concerns any case."""
    if cases.any():
        yield Notice(code, message, tuple(np.flatnonzero(cases).tolist()))


def height_notice(code: str, height: Array, where: Mask, message: str) -> Iterator[Notice]:
    """Yield a notice that begins by naming the heights concerned. `where` has shape (heights, cases)."""
    if where.any():
        concerned = np.broadcast_to(height, where.shape)[where]
        low, high = concerned.min(), concerned.max()
        span = f"At {low:g} m" if low == high else f"From {low:g} to {high:g} m"
        yield from notice(code, where.any(axis=0), f"{span}: {message}")


def wind_notices(standard_speed: Array, latitude: Array) -> Iterator[Notice]:
    yield from notice(
        "light-wind",
        standard_speed < STRONG_WIND - 1e-6,
        f"Light wind: the standard speed is under {STRONG_WIND:g} m/s. The method is for strong winds in a neutral "
        "atmosphere, and thermal effects may change the profile.",
    )
    yield from notice(
        "extreme-wind",
        standard_speed > EXTREME_WIND,
        f"The standard hourly mean is over {EXTREME_WIND:g} m/s. Check the reference speed's unit, height and "
        "averaging time.",
    )
    yield from notice(
        "low-latitude",
        np.abs(latitude) < LOW_LATITUDE,
        f"Low latitude: within {LOW_LATITUDE:g} degrees of the equator the boundary-layer height u*/(6f) is "
        "unrealistically large, and length scales with it.",
    )


def site_notices(flow: Flow, height: Array) -> Iterator[Notice]:
    fetch = flow.fetch
    if (height.min(axis=0) < flow.match).any():
        yield from height_notice(
            "below-zero-plane",
            height,
            (height < flow.match) & (flow.d > 0),
            "below or just above the zero plane, among the obstacles. Values are a rough estimate only: the wind "
            "between buildings can be as strong as at roof level.",
        )
        yield from height_notice(
            "low-height",
            height,
            (height < flow.match) & (flow.d == 0),
            "too low for the log law, which needs more than 2 z0 (2.5 z0 here). Values are a rough estimate only.",
        )
    if (height.max(axis=0) - flow.d >= fetch.depth).any():
        yield from height_notice(
            "above-boundary-layer",
            height,
            height - flow.d >= fetch.depth,
            "above the boundary layer. The mean speed is the gradient speed; turbulence and gusts are not defined.",
        )
    yield from notice(
        "very-rough",
        (fetch.z0 > ROUGHEST_TERRAIN).any(axis=0),
        f"A roughness length is over {ROUGHEST_TERRAIN:g} m, beyond the terrain for which the method was made. "
        "z0 is about a thirtieth to a tenth of the obstacles' height.",
    )
    if len(fetch.lengths):
        distance, near, far = np.cumsum(fetch.lengths, axis=0), fetch.z0[:-1], fetch.z0[1:]
        short = distance < np.maximum(SHORT_FETCH, 10.0 * np.maximum(near, far))  # ESDU 82026 section A2.1
        short |= deaves_divisor(distance, fetch.z0[0]) < least_divisor(fetch.z0[0], far)
        yield from notice(
            "short-fetch",
            (short & (near != far)).any(axis=0),
            "Very short fetch: a roughness change lies so near the site that the method is unreliable near the "
            "ground. Run the case with each terrain alone as well, and take the worse.",
        )


def _allsop_notices(fetch: allsop.AllsopFetch, z: Array, height: Array) -> Iterator[Notice]:
    yield from height_notice(
        "allsop-height",
        height,
        z + 0.0 * fetch.gradient > allsop.HIGHEST,
        "above the 500 m that Allsop's method is meant for.",
    )
    site, beyond, _, distance, _ = allsop.three_patches(fetch.z0, fetch.lengths)
    yield from notice(
        "allsop-long-fetch",
        (beyond > site) & (distance > 5000.0),
        "Allsop's long-fetch correction is not calibrated for a change from rough to smooth, and matters beyond 5 km.",
    )
    yield from notice(
        "allsop-short-country",
        fetch.direct_change_governs(z).any(axis=0),
        "The direct change from sea to town governs at some heights. Allsop's section 4 then advises also considering "
        "the sea as beginning at the edge of the town.",
    )


def method_notices(flow: Flow, height: Array) -> Iterator[Notice]:
    if isinstance(flow.fetch, allsop.AllsopFetch):
        yield from _allsop_notices(flow.fetch, flow.level(height), height)
    if not flow.fetch.stepwise:
        return
    ratio = flow.mean_speed(height) / Flow(replace(flow.fetch, stepwise=False), flow.d).mean_speed(height)
    yield from height_notice(
        "procedures-differ",
        height,
        np.abs(ratio - 1.0) > PROCEDURE_SPREAD,
        f"the stepwise procedure differs from the default, 'at site', by over {PROCEDURE_SPREAD * 100:g} %. "
        "Stepwise results can be too low; use them only for comparison.",
    )


def at_reference(notices: Iterator[Notice]) -> Iterator[Notice]:
    """Mark notices as belonging to the reference site."""
    for item in notices:
        yield replace(item, code=f"reference-{item.code}", message=f"Reference site. {item.message}")
