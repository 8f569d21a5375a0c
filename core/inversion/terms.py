"""The inversion's words and limits, which dialogs and styles need without its numerics."""

OK, POOR_FIT, FAILED = "ok", "poor fit", "failed"
RHO, TOP, THICKNESS = QUANTITIES = "rho", "top", "thickness"
MOST_LAYERS = 10
MOST_READINGS = 1_000  # at a station
