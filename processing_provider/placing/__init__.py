"""Giving stations their positions, for every algorithm that places them."""
