"""The least-squares problem of many trial models at many stations, as one set of arrays.

A trial is the vector (ln ρ of each layer, ln h of each but the last, ln shift of each segment).
Trials are shaped (stations, trials, parameters).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ..aliases import Bools, Floats
from ..forward.transform import resistivity_transform, transform_derivatives
from .curve import Curve

# Residuals beyond this many standard errors pull less and less on the fit.
ROBUST_LIMIT = 3.0
# A weak prior, in ln units. It settles only what the curve leaves open, such as the resistivity
# of a basement on the 45° line, and keeps equivalent layers from thinning away to nothing.
RHO_SD = 2.3
THICKNESS_SD = 1.2
_READINGS_STEP = 8


def batch_shape(curve: Curve) -> tuple[int, int, int]:
    """Curves of one shape can share a batch: wavenumbers, padded readings, shifts."""
    padded = -(-len(curve.reach) // _READINGS_STEP) * _READINGS_STEP
    return len(curve.kernel.wavenumbers), padded, curve.n_shifts


@dataclass(frozen=True, eq=False)
class Batch:
    wavenumbers: Floats  # (stations, 1, λ)
    kernel: Floats  # (stations, λ, readings)
    log_rhoa: Floats  # (stations, 1 or trials, readings)
    weight: Floats  # (stations, 1, readings); 0 for padding
    membership: Floats  # (stations, shifts, readings)
    prior_mean: Floats  # (stations, 1 or trials, parameters)
    prior_weight: Floats  # (stations, 1, parameters), as are the bounds
    lowest: Floats
    highest: Floats

    @classmethod
    def of(cls, curves: Sequence[Curve], n_layers: int) -> Batch:
        """Stack curves that have one `batch_shape`."""
        stations = [_station_arrays(curve, n_layers) for curve in curves]
        return cls(*(np.stack(arrays) for arrays in zip(*stations)))

    @property
    def n_layers(self) -> int:
        return int(self.prior_mean.shape[-1] - self.membership.shape[1] + 1) // 2

    def select(self, stations: Bools) -> Batch:
        return Batch(*(getattr(self, field.name)[stations] for field in fields(self)))

    def perturbed(self, data_noise: Floats, prior_noise: Floats) -> Batch:
        """A problem per row of unit noise, with the data and the prior drawn afresh."""
        error = np.divide(1, self.weight, out=np.zeros_like(self.weight), where=self.weight > 0)
        return replace(
            self,
            log_rhoa=self.log_rhoa + data_noise * error,
            prior_mean=self.prior_mean + prior_noise / self.prior_weight,
        )

    def split(self, trials: Floats) -> tuple[Floats, Floats, Floats]:
        """Resistivities, thicknesses and ln shifts."""
        n = self.n_layers
        earth = np.exp(trials[..., : 2 * n - 1])
        return earth[..., :n], earth[..., n:], trials[..., 2 * n - 1 :]

    def response(self, trials: Floats) -> Floats:
        """Apparent resistivity before the shifts."""
        rho, thickness, _ = self.split(trials)
        transform = resistivity_transform(rho, thickness, self.wavenumbers)
        return np.maximum(transform @ self.kernel, 1e-12)

    def log_misfit(self, trials: Floats, response: Floats) -> Floats:
        """ln(fitted / measured) of each reading."""
        shifts = trials[..., 2 * self.n_layers - 1 :]
        return np.log(response) + shifts @ self.membership - self.log_rhoa

    def data_cost(self, trials: Floats, response: Floats) -> Floats:
        """χ², growing only logarithmically in a residual past `ROBUST_LIMIT`."""
        squares = (self.log_misfit(trials, response) * self.weight) ** 2
        limit = ROBUST_LIMIT**2
        costs = np.minimum(squares, limit) + limit * np.log(np.maximum(squares / limit, 1))
        return np.asarray(costs.sum(axis=-1))

    def cost(self, trials: Floats, response: Floats) -> Floats:
        prior = (((trials - self.prior_mean) * self.prior_weight) ** 2).sum(axis=-1)
        return np.asarray(self.data_cost(trials, response) + prior)

    def normal_equations(self, trials: Floats, response: Floats) -> tuple[Floats, Floats]:
        """The Gauss-Newton Hessian and the gradient of half the cost."""
        rho, thickness, _ = self.split(trials)
        derivatives = transform_derivatives(rho, thickness, self.wavenumbers)
        stations, count, earth, wavenumbers = derivatives.shape
        by_earth = derivatives.reshape(stations, -1, wavenumbers) @ self.kernel
        jacobian = np.empty((*trials.shape, response.shape[-1]))
        jacobian[:, :, :earth] = by_earth.reshape(stations, count, earth, -1) / response[:, :, None]
        jacobian[:, :, earth:] = self.membership[:, None]

        misfit = self.log_misfit(trials, response)
        weight = self.weight / np.maximum(np.abs(misfit) * self.weight / ROBUST_LIMIT, 1)
        jacobian *= weight[:, :, None]
        hessian = jacobian @ np.ascontiguousarray(jacobian.swapaxes(-1, -2))
        gradient = (jacobian @ (misfit * weight)[..., None])[..., 0]
        diagonal = np.arange(trials.shape[-1])
        hessian[..., diagonal, diagonal] += self.prior_weight**2
        return hessian, gradient + (trials - self.prior_mean) * self.prior_weight**2


def _station_arrays(curve: Curve, n_layers: int) -> tuple[Floats, ...]:
    """One station's entry in each field of `Batch`."""
    _, padded, n_shifts = batch_shape(curve)
    source = np.minimum(np.arange(padded), len(curve.reach) - 1)
    weight = np.where(np.arange(padded) < len(curve.reach), curve.weight[source], 0.0)

    trusted = curve.log_rhoa[curve.weight > 0]
    shortest, longest = curve.reach[0], curve.reach[-1]
    # Layers are expected to thicken with depth, sharing out the range that the spreads can see.
    depths = np.geomspace(shortest / 2, longest / 2, 2 * n_layers - 1)[1::2]

    def per_parameter(rho: float, thickness: float | Floats, shift: float) -> Floats:
        parts = np.full(n_layers, rho), np.full(n_layers - 1, thickness), np.full(n_shifts, shift)
        return np.concatenate(parts)[None]

    return (
        curve.kernel.wavenumbers[None],
        curve.kernel.weights[:, source],
        curve.log_rhoa[source][None],
        weight[None],
        (curve.segment[source] == np.arange(n_shifts)[:, None]).astype(float),
        per_parameter(trusted.mean(), np.log(np.diff(depths, prepend=0.0)), 0.0),
        per_parameter(1 / RHO_SD, 1 / THICKNESS_SD, 1 / curve.shift_sd),
        per_parameter(trusted.min() - np.log(1e2), np.log(shortest / 20), -5.0),
        per_parameter(trusted.max() + np.log(1e3), np.log(longest * 2), 5.0),
    )
