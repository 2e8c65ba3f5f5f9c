"""The settings of a run, and the catalogues of inputs, outputs and schemes."""
