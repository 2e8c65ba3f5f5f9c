"""The logger import: from a logger's downloads to lake files."""
