"""Results in other people's formats, and saving what a run or a study gives."""
