"""Strikes, in degrees clockwise from north."""


def strike_difference(strike: float, other: float) -> float:
    """From −90 to 90, since a line at 179° is next to one at 1°."""
    return (strike - other + 90) % 180 - 90
