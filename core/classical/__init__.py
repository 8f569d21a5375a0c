"""The classical methods: theoretical curves, and transforms of measured ones."""
