"""The response of a layered earth to any electrode layout."""
