"""Many lakes at once."""
