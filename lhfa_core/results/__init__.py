"""What a run gives, and its summaries."""
