"""How results look: styles, the layer tree, print layouts."""
