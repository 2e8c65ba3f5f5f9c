"""Specific humidity needs the air's pressure to become relative humidity."""

import pytest


# e = 0.008 p / (0.622 + 0.378 · 0.008), over 23.39 hPa at 20 °C. ISO 2533: 795.0 hPa at 2000 m.
@pytest.mark.parametrize(("altitude", "humidity"), [(0, 55.45), (2000, 43.50)])
def test_without_a_barometer_the_altitude_gives_the_pressure(folder, altitude, humidity):
    rows = (f"2021-06-14 {hour:02d}:00,20,8" for hour in range(6))
    folder.write("a.csv", "time,air temperature (°C),specific humidity (g/kg)", *rows)
    folder.imports(f"a.csv --set altitude={altitude}")
    assert folder.series("rh").tolist() == pytest.approx([humidity] * 6, abs=0.06)
