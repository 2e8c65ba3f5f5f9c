"""Which column is what, and the questions that the files leave open."""
