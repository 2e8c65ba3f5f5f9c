"""How far a flux can be trusted: the schemes side by side, profile fits, and measured flux."""
