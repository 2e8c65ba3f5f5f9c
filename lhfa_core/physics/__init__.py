"""Formulae, as pure functions on arrays: no files, no tables, no settings.

Temperatures are in °C unless an argument is called `kelvin`; pressures are in hPa; turbulent
fluxes are positive upward. A missing value is NaN and gives NaN. The references are listed in
docs/method.md.
"""
