"""The resistivity transform T(λ) of many layered models at once.

Shapes: `rho` is (..., layers), `thickness` (..., layers − 1), and `wavenumbers` broadcasts
against (..., λ).
"""

from __future__ import annotations

import numpy as np

from ..aliases import Floats


def _tanh(x: Floats) -> Floats:
    # Faster than np.tanh on most builds; the clip keeps exp clear of slow denormals.
    decay = np.exp(-2 * np.minimum(x, 20.0))
    return (1 - decay) / (1 + decay)


def resistivity_transform(rho: Floats, thickness: Floats, wavenumbers: Floats) -> Floats:
    """T ← (T + ρt) / (1 + Tt/ρ) with t = tanh(λh), from the half-space up."""
    transform = rho[..., -1:] * np.ones_like(wavenumbers)
    for layer in reversed(range(thickness.shape[-1])):
        r = rho[..., layer, None]
        t = _tanh(wavenumbers * thickness[..., layer, None])
        transform = (transform + r * t) / (1 + transform * t / r)
    return transform


def transform_derivatives(rho: Floats, thickness: Floats, wavenumbers: Floats) -> Floats:
    """∂T/∂ln ρ for each layer, then ∂T/∂ln h, shaped (..., 2·layers − 1, λ)."""
    layers = rho.shape[-1]
    transform = rho[..., -1:] * np.ones_like(wavenumbers)
    derivatives = np.empty((*transform.shape[:-1], 2 * layers - 1, transform.shape[-1]))
    derivatives[..., layers - 1, :] = transform
    passed_up = []  # ∂T(top of layer)/∂T(bottom of layer), deepest first
    for layer in reversed(range(layers - 1)):
        r = rho[..., layer, None]
        phase = wavenumbers * thickness[..., layer, None]
        t = _tanh(phase)
        ratio = transform / r
        scale = 1 / (1 + ratio * t)
        through = (1 - t * t) * scale * scale
        above = (transform + r * t) * scale
        # T is of degree one in ρ and the T below it, so the two derivatives sum to T.
        derivatives[..., layer, :] = above - through * transform
        derivatives[..., layers + layer, :] = through * phase * (r - ratio * transform)
        passed_up.append(through)
        transform = above
    chain = np.ones_like(transform)
    for layer, through in enumerate(reversed(passed_up), start=1):
        chain *= through
        derivatives[..., layer, :] *= chain
        if layer < layers - 1:
            derivatives[..., layers + layer, :] *= chain
    return derivatives
