"""What a button does to the open lake: its questions, its work, and its outcome."""
