"""Inputs through time: series, their spacing, and what is left out of them."""
