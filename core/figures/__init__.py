"""Figures, drawn with matplotlib but never through pyplot."""
