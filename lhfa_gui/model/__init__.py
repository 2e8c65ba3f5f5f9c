"""The state of the open lake. No Qt, and no heavy import."""
