"""The simulated example lake."""
