"""Formulae, as pure functions of numbers or arrays: no files, no tables, no settings.

Every temperature is given in °C and every pressure in hPa. Turbulent fluxes are positive upward.
A missing value is NaN and gives NaN. The references are listed in docs/method.md.
"""
