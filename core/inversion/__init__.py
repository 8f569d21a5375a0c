"""From sounding curves to layered models."""
