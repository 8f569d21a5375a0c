"""A model in an interpreter's hands: its changes, their history, and keeping them."""
