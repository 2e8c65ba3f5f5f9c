"""The window: widgets and one kind of worker. The physics and the parsing are in lhfa_core."""
