"""Synthetic readings over ground that changes sideways. Nothing here calls the code under test."""

import cmath
import math

import numpy as np

from ves_mapper.core import Reading

AB2 = np.geomspace(1.5, 500, 20)


def toward(bearing):
    """A unit step on the ground, as east + north·j."""
    return cmath.rect(1, math.radians(90 - bearing))


def contact_potential(source, probe, west, east):
    """2πV/I by images, for a vertical contact along x = 0."""
    own, other = (west, east) if source.real < 0 else (east, west)
    k = (other - own) / (other + own)
    if source.real * probe.real < 0:
        return own * (1 + k) / abs(source - probe)
    return own * (1 / abs(source - probe) + k / abs(-source.conjugate() - probe))


def four_electrodes(potential, a, b, m, n):
    pairs = ((1, a, m), (-1, a, n), (-1, b, m), (1, b, n))
    return sum(s * potential(c, p) for s, c, p in pairs) / sum(s / abs(c - p) for s, c, p in pairs)


def near_contact(x, angle, ab2, mn2, west, east):
    """A symmetric spread centred at x, at `angle` degrees to the trace."""
    line = toward(angle)
    places = (x + along * line for along in (-ab2, ab2, -mn2, mn2))
    return four_electrodes(lambda c, p: contact_potential(c, p, west, east), *places)


def contact_station(name, x, strike, azimuths, rocks=(50, 400), noise=0.02, seed=0):
    """`x` is the distance to the right of the trace, looking along the strike."""
    random = np.random.default_rng(seed)
    return [
        Reading(name, float(s), value * math.exp(random.normal(0, noise)), 0.5, azimuth=azimuth)
        for azimuth in azimuths
        for s in AB2
        for value in [near_contact(x, azimuth - strike, s, 0.5, *rocks)]
    ]


def anisotropic_station(name, coefficient, strike, azimuths, noise=0.02, seed=0, dip=90):
    """100 ohm-m along the strike, from the potential of an anisotropic half-space."""
    random = np.random.default_rng(seed)
    stretch = (coefficient**2 - 1) * math.sin(math.radians(dip)) ** 2

    def potential(source, probe):
        r = (probe - source) / toward(strike)
        return 100 / math.sqrt(abs(r) ** 2 + stretch * r.imag**2)

    return [
        Reading(name, s, value * math.exp(random.normal(0, noise)), 1.0, azimuth=azimuth)
        for azimuth in azimuths
        for s in (10.0, 30.0, 100.0)
        for value in [four_electrodes(potential, *(d * toward(azimuth) for d in (-s, s, -1, 1)))]
    ]


def wedge_potential(source, probe, images):
    """2πV/Iρ on an insulator that crops out along x = 0 and dips 180° / `images` toward +x."""
    turns = np.exp(2j * np.pi * np.arange(images) / images)
    return (1 / np.hypot(np.abs(source.real * turns - probe.real), source.imag - probe.imag)).sum()


def bilateral_station(name, array, depth, images, down_dip=70, noise=0.0):
    """20 ohm-m on a dipping insulator, read with 4 m dipoles on both sides of AB."""
    random = np.random.default_rng(0)
    x, half = depth / math.tan(math.pi / images), 2 if array == "dipole-axial" else 2j
    readings = []
    for side, azimuth in ((1, down_dip), (-1, down_dip + 180)):
        for r in np.geomspace(10, min(0.7 * x, 20 * depth), 10).tolist():
            places = (
                complex(p) for p in (x - half, x + half, x + side * r - half, x + side * r + half)
            )
            rhoa = 20 * four_electrodes(lambda c, p: wedge_potential(c, p, images), *places)
            rhoa *= math.exp(random.normal(0, noise))
            readings.append(Reading(name, r, rhoa, 2.0, array, azimuth=azimuth))
    return readings
