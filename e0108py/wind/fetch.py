"""Any number of roughness changes, by the "at site" and the "stepwise" procedures."""

import math
from dataclasses import dataclass

import numpy as np

from ..numerics import Array, lazy, smoothstep
from . import equilibrium, turbulence
from .roughness_change import Change

# A chain of single changes restarts at each change, however slight. So that splitting a patch changes nothing and
# results are continuous in z0, a change by less than this ratio lets the upwind state pass partly through. Our choice.
WEAK_CHANGE_RATIO = 1.5

# The chain overstates a very short patch. It fades out below this share of its distance from the site. Our choice.
SHORT_PATCH_SHARE = 0.02
SAME_PATCH_RATIO = 1.005  # for that purpose, neighbours with z0 this close are one patch


def _sameness(log_z0: Array, ratio: float = WEAK_CHANGE_RATIO) -> Array:
    """For each change: 1 where the two patches are alike, and 0 where the change is a real one."""
    return smoothstep(1.0 - np.abs(log_z0[1:] - log_z0[:-1]) / math.log(ratio))


def _run_on(lengths: Array, sameness: Array) -> Array:
    """Each patch's length together with the like patches before it. sameness[j] joins patches j and j + 1."""
    total = lengths.copy()
    for j in range(1, len(total)):
        total[j] += sameness[j - 1] * total[j - 1]
    return total


@dataclass(frozen=True)
class Fetch:
    """The terrain upwind of a site, under a given gradient wind.

    z0 has shape (patches, cases), from the site outwards; lengths has one row fewer.
    """

    z0: Array
    lengths: Array
    gradient: Array
    coriolis: Array
    stepwise: bool = False

    @lazy
    def friction(self) -> Array:
        """The equilibrium u* of each patch."""
        return self._equilibrium_friction(self.z0)

    def _equilibrium_friction(self, z0: Array) -> Array:
        return equilibrium.friction_velocity(self.gradient, z0, self.coriolis)

    @lazy
    def depth(self) -> Array:
        """The boundary-layer height h of the site's own terrain."""
        return equilibrium.boundary_layer_height(self._equilibrium_friction(self.z0[0]), self.coriolis)

    @property
    def _changes(self) -> int:
        return len(self.lengths)

    def surface_friction(self) -> Array:
        """u* at the ground of the site."""
        if not self._changes:
            return np.asarray(self.friction[0])
        if self.stepwise:
            return np.asarray(self.friction[0] + self._chain.surface_excess[0, 0])
        return self._product(self._site_changes.surface_friction[:, 0])

    def part(self, cases: slice) -> "Fetch":
        return type(self)(
            self.z0[:, cases], self.lengths[:, cases], self.gradient[cases], self.coriolis[cases], self.stepwise
        )

    def equilibrium_speed(self, z: Array) -> Array:
        """The hourly mean if the site's own terrain had no end."""
        return equilibrium.mean_speed(z, self.friction[0], np.log(self.z0[0]), self.coriolis)

    def mean_speed(self, z: Array) -> Array:
        """The hourly-mean speed at heights z."""
        if not self._changes:
            return self.equilibrium_speed(z)
        if self.stepwise:
            speed = equilibrium.mean_speed(z, *self.local_state(z), self.coriolis)
        else:
            speed = self._product(equilibrium.mean_speed(z, *self._site_changes.local_state(np.log(z)), self.coriolis))
        # The fits know nothing of the top of the boundary layer, where every terrain has the gradient speed.
        if (z.max(axis=0) > 0.5 * self.depth).any():
            speed = speed + smoothstep(2.0 * z / self.depth - 1.0) * (self.equilibrium_speed(z) - speed)
        return speed

    def sigma_u(self, z: Array) -> Array:
        """The standard deviation of the along-wind component. ESDU 85020 equation A3.7, chained as in section A3.2."""
        if not self._changes:
            return turbulence.sigma_u(z, self.friction[0], self.z0[0], self.coriolis)
        chain = self._chain
        own = turbulence.sigma_u(z, chain.friction, chain.z0, self.coriolis)
        return np.maximum(chain.blend(own, chain.changes.turbulence_weight(np.log(z))), 0.0)

    def local_state(self, z: Array) -> tuple[Array, Array]:
        """The local u*x and ln z0x at heights z."""
        if not self._changes:
            return self.friction[0] + 0.0 * z, np.log(self.z0[0]) + 0.0 * z
        chain = self._chain
        roughness_weight, friction_weight = chain.changes.layer_weights(np.log(z))
        return chain.local_friction(friction_weight), chain.blend(np.log(chain.z0), roughness_weight)

    def _product(self, factors: Array) -> Array:
        """Combine single-change results, in the order of `_site_changes`, into the result for the whole fetch."""
        combined: Array = factors[0]
        for j in range(1, self._changes):
            combined = combined * (factors[j] / factors[j + self._changes - 1])
        return combined

    @lazy
    def _site_changes(self) -> Change:
        """Single changes to the site's own z0: from beyond each boundary, then from within each but the first."""
        patches = np.r_[1 : self._changes + 1, 1 : self._changes]
        distances = np.cumsum(self.lengths, axis=0)
        distances = np.concatenate([distances, distances[1:]])
        upwind_z0, upwind_friction = self.z0[patches, None], self.friction[patches, None]
        return Change(self.z0[0], upwind_z0, self.friction[0], upwind_friction, distances[:, None], self.coriolis)

    @lazy
    def _chain(self) -> "_Chain":
        return _Chain(self)


class _Chain:
    """The changes taken in turn from the farthest inwards, each with the last one's result as its upwind state."""

    def __init__(self, fetch: Fetch) -> None:
        self.stepwise = fetch.stepwise
        z0, friction = fetch.z0, fetch.friction
        sameness = _sameness(np.log(z0))
        if fetch.stepwise:
            distances = _run_on(fetch.lengths, sameness)
        else:
            distances = np.cumsum(fetch.lengths, axis=0)
            if len(distances) > 1:
                z0 = _fade_short_patches(z0, fetch.lengths)
                friction = equilibrium.friction_velocity(fetch.gradient, z0, fetch.coriolis)
                sameness = _sameness(np.log(z0))
        self.z0, self.friction = z0[:, None], friction[:, None]
        # The high power shuts the way through well before the run-on length has shrunk to the patch's own.
        self.passing = sameness[:, None] ** 4
        self.changes = Change(
            self.z0[:-1], self.z0[1:], self.friction[:-1], self.friction[1:], distances[:, None], fetch.coriolis
        )

    def blend(self, own: Array, weight: Array) -> Array:
        """The value at the site, from each patch's equilibrium value and each change's upwind weight."""
        excess: Array | float = 0.0
        for j in reversed(range(len(weight))):
            excess = weight[j] * (own[j + 1] - own[j]) + self._carried(j, weight[j]) * excess
        return np.asarray(own[0] + excess)

    @lazy
    def surface_excess(self) -> Array:
        """The surface u* less its equilibrium value at the downwind end of each patch, change by change."""
        excess = np.zeros_like(self.friction)
        for j in reversed(range(len(self.passing))):
            inherited = self._carried(j, self.changes.friction_gain[j]) * excess[j + 1]
            excess[j] = self.changes.surface_friction[j] - self.friction[j] + inherited
        return excess

    def local_friction(self, weight: Array) -> Array:
        """u*x at the site. ESDU 85020 equation A3.4, with u*x0 built on the upwind state."""
        excess: Array | float = 0.0
        for j in reversed(range(len(weight))):
            upwind = self.surface_excess[j + 1] if self.stepwise else excess
            inherited = (1.0 - self.passing[j]) * self.changes.friction_gain[j] * upwind
            surface = self.changes.surface_friction[j] + inherited
            single = surface + weight[j] * (self.friction[j + 1] - surface)
            excess = single - self.friction[j] + self._carried(j, weight[j]) * excess
        return np.asarray(self.friction[0] + excess)

    def _carried(self, j: int, weight: Array) -> Array:
        """The share of the upwind flow's own departure from equilibrium that survives change j."""
        return np.asarray(weight + self.passing[j] * (1.0 - weight))


def _fade_short_patches(z0: Array, lengths: Array) -> Array:
    """Move the z0 of each very short patch towards that of the terrain beyond it."""
    log_z0 = np.log(z0)
    sameness = _sameness(log_z0, SAME_PATCH_RATIO)
    own = lengths * (1.0 - np.cumprod(sameness[::-1], axis=0)[::-1])  # a piece of the endless last patch has no length
    inward = _run_on(own, sameness)
    outward = _run_on(own[::-1], sameness[-2::-1])[::-1]
    far_edge = np.cumsum(own, axis=0) - own + outward + 1e-30
    presence = smoothstep((inward + outward - own) / (SHORT_PATCH_SHARE * far_edge)) ** 2
    beyond = log_z0[-1]
    for j in reversed(range(len(lengths))):
        beyond = log_z0[j + 1] + sameness[j] * (beyond - log_z0[j + 1])
        log_z0[j] = beyond + presence[j] * (log_z0[j] - beyond)
    return np.exp(log_z0)
