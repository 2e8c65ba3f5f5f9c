"""Logger import: `downloads` → `proposal` → `conversion` → `merging` into plain lake files."""
