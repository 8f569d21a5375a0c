"""The sounding editor: a dock in which a station's model is taken hold of."""
