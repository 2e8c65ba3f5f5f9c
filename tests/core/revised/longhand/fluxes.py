"""Air, water and the turbulent fluxes. Temperatures are in °C and pressures in hPa."""

from math import atan, exp, log, pi, radians, sin, sqrt
from types import SimpleNamespace

KAPPA, HEAT_CAPACITY = 0.41, 1006


def gravity(site):
    phi = radians(site["latitude"])
    at_sea_level = 9.780327 * (1 + 0.0053024 * sin(phi) ** 2 - 5.8e-6 * sin(2 * phi) ** 2)
    return at_sea_level - 3.086e-6 * site["altitude"]


def standard_pressure(site):
    return 1013.25 * (1 - 2.25577e-5 * site["altitude"]) ** 5.25588


def saturation_pressure(temperature):
    return 6.11 * exp(17.27 * temperature / (237.3 + temperature))


def specific_humidity(temperature, humidity, pressure):
    vapour_pressure = humidity / 100 * saturation_pressure(temperature)
    return 0.622 * vapour_pressure / (pressure - 0.378 * vapour_pressure)


def air_density(temperature, humidity, pressure):
    q = specific_humidity(temperature, humidity, pressure)
    return 100 * pressure / (287 * (1 + 0.608 * q) * (temperature + 273.15))


def water_density(temperature):
    return 1000 * (1 - 1.9549e-5 * abs(temperature - 3.84) ** 1.68)


def psi_momentum(zeta):
    chi = (1 - 16 * zeta) ** 0.25
    return 2 * log((1 + chi) / 2) + log((1 + chi**2) / 2) - 2 * atan(chi) + pi / 2


def psi_heat(zeta):
    return 2 * log((1 + sqrt(1 - 16 * zeta)) / 2)


def stable_profile(height, roughness, length):
    zeta = height / length
    if zeta <= 1:
        return log(height / roughness) + 5 * zeta
    return log(length / roughness) + 5 + 5 * log(zeta) + zeta - 1


def momentum_profile(height, roughness, length):
    zeta = height / length
    if zeta < -1.574:
        convection = 1.14 * ((-zeta) ** (1 / 3) - 1.574 ** (1 / 3))
        return log(-1.574 * length / roughness) - psi_momentum(-1.574) + convection
    if zeta < 0:
        return log(height / roughness) - psi_momentum(zeta)
    return stable_profile(height, roughness, length)


def heat_profile(height, roughness, length):
    zeta = height / length
    if zeta < -0.465:
        convection = 0.8 * (0.465 ** (-1 / 3) - (-zeta) ** (-1 / 3))
        return log(-0.465 * length / roughness) - psi_heat(-0.465) + convection
    if zeta < 0:
        return log(height / roughness) - psi_heat(zeta)
    return stable_profile(height, roughness, length)


def zeng_roughness(u_star, viscosity, g):
    """The roughness lengths for momentum, heat and vapour."""
    z0 = 0.013 * u_star**2 / g + 0.11 * viscosity / u_star
    z0h = z0 / exp(max(0, 2.67 * (u_star * z0 / viscosity) ** 0.25 - 2.57))
    return z0, z0h, z0h


def lake_roughness(site):
    drag = site.get("neutral_drag", 1.6) / 1000
    heat = site.get("neutral_heat", 1.4) / 1000
    vapour = site.get("neutral_vapour", 1.0) / 1000
    return (
        10 * exp(-KAPPA / sqrt(drag)),
        10 * exp(-KAPPA * sqrt(drag) / heat),
        10 * exp(-KAPPA * sqrt(drag) / vapour),
    )


def roughness_lengths(site, u_star, viscosity):
    if site.get("scheme") == "lake":
        return lake_roughness(site)
    return zeng_roughness(u_star, viscosity, gravity(site))


def surface_layer(site, water, wind, air, humidity, pressure):
    """The scales of Zeng et al. (1998), by damped iteration: slow, but it does not cycle."""
    zu, zt, zq = site["wind_height"], site["temperature_height"], site["humidity_height"]
    g, air_kelvin = gravity(site), air + 273.15
    q = specific_humidity(air, humidity, pressure)
    qs = specific_humidity(water, 100 * site.get("water_activity", 1), pressure)
    density = air_density(air, humidity, pressure)
    viscosity = (4.94e-8 * air + 1.7184e-5) / density
    virtual_kelvin = air_kelvin * (1 + 0.61 * q)
    least_profile = 1.5 if site.get("scheme") == "lake" else 0

    u_star, zeta = 0.1, -0.01
    for _ in range(5000):
        z0, z0h, z0q = roughness_lengths(site, u_star, viscosity)
        length = zu / zeta
        fm = max(least_profile, momentum_profile(zu, z0, length))
        fh = max(least_profile, heat_profile(zt, z0h, length))
        fq = max(least_profile, heat_profile(zq, z0q, length))
        t_star = KAPPA * (air + 0.0098 * zt - water) / fh
        q_star = KAPPA * (q - qs) / fq
        tv_star = t_star * (1 + 0.61 * q) + 0.61 * air_kelvin * q_star
        gust = max(0, -g * u_star * tv_star * 1000 / virtual_kelvin) ** (1 / 3)
        speed = max(0.1, sqrt(wind**2 + gust**2))
        next_u_star = KAPPA * speed / fm
        next_zeta = zu * KAPPA * g * tv_star / (next_u_star**2 * virtual_kelvin)
        next_zeta = min(15, max(-15, next_zeta))
        if abs(next_u_star - u_star) + abs(next_zeta - zeta) < 1e-11:
            break
        u_star, zeta = (u_star + next_u_star) / 2, (zeta + next_zeta) / 2
    else:
        raise AssertionError("the longhand solution did not settle")
    return SimpleNamespace(
        u_star=u_star, t_star=t_star, q_star=q_star, zeta=zeta, length=length, speed=speed,
        z0=z0, fm=fm, fh=fh, fq=fq, q=q, qs=qs, density=density, viscosity=viscosity,
    )  # fmt: skip


def panin_velocities(site, layer):
    """Panin et al. (2004), eq. 1 and 4: C S10, the same for heat and vapour."""
    stability_factor = 1 - max(layer.zeta, -1) if layer.zeta < 0 else 1 / (1 + 3.5 * layer.zeta)
    reynolds_number = layer.z0 * layer.u_star / layer.viscosity
    coefficient = 1.1e-3 * stability_factor * (1 + 0.01 * reynolds_number**0.75)
    velocity = coefficient * layer.u_star / KAPPA * momentum_profile(10, layer.z0, layer.length)
    return velocity, velocity


def foken_velocities(site, layer):
    """Panin et al. (2004), eq. 5 and 7: Γ for heat and for vapour."""
    thickness = 6 if layer.u_star < 0.23 else 12
    velocities = []
    for height, prandtl in ((site["temperature_height"], 0.71), (site["humidity_height"], 0.60)):
        zeta = height / layer.length
        psi = psi_heat(zeta) if zeta < 0 else -5 * min(zeta, 1)
        logarithm = log(layer.u_star * height / (30 * layer.viscosity))
        resistance = (KAPPA * prandtl - 1 / 6) * thickness + 5 + logarithm - psi
        velocities.append(KAPPA * layer.u_star / max(resistance, 1))
    return velocities


def shallow_gain(site, wind_at_ten):
    """Panin et al. (2004), eq. 8 and 9."""
    depth, g = site.get("shallow_depth"), gravity(site)
    if not depth or not wind_at_ten:
        return 1
    wave_height = 0.07 * wind_at_ten**2 * (g * depth / wind_at_ten**2) ** 0.6 / g
    return 1 + 2 * wave_height / depth


def turbulent_outputs(site, water, wind, air, humidity, pressure=None):
    zu, zt, zq = site["wind_height"], site["temperature_height"], site["humidity_height"]
    pressure = pressure or standard_pressure(site)
    layer = surface_layer(site, water, wind, air, humidity, pressure)
    fm, fh, fq, density = layer.fm, layer.fh, layer.fq, layer.density

    # The roughness length cancels in a difference between two heights.
    length = max(layer.length, 10 / 15) if layer.length > 0 else layer.length
    fm10 = fm + momentum_profile(10, 1, length) - momentum_profile(zu, 1, length)
    fh10 = fh + heat_profile(10, 1, length) - heat_profile(zt, 1, length)
    fq10 = fq + heat_profile(10, 1, length) - heat_profile(zq, 1, length)
    u10 = wind * (1 + layer.u_star * (fm10 - fm) / (KAPPA * layer.speed))
    t10 = air + layer.t_star * (fh10 - fh) / KAPPA - 0.0098 * (10 - zt)
    q10 = layer.q + layer.q_star * (fq10 - fq) / KAPPA
    rh10 = 100 * q10 * pressure / ((0.622 + 0.378 * q10) * saturation_pressure(t10))
    rh10 = min(100, max(0, rh10))

    latent_heat = 2.501e6 - 2370 * water
    sensible_flux = -density * HEAT_CAPACITY * layer.u_star * layer.t_star
    latent_flux = -density * latent_heat * layer.u_star * layer.q_star
    c_h, c_e = KAPPA**2 / (fm * fh), KAPPA**2 / (fm * fq)
    if velocities := {"panin": panin_velocities, "foken": foken_velocities}.get(site.get("scheme")):
        heat_velocity, vapour_velocity = velocities(site, layer)
        sensible_flux = density * HEAT_CAPACITY * heat_velocity * (water - air)
        latent_flux = density * latent_heat * vapour_velocity * (layer.qs - layer.q)
        c_h, c_e = heat_velocity / layer.speed, vapour_velocity / layer.speed
    gain = shallow_gain(site, u10) * site.get("turbulent_factor", 1)
    return {
        "tau": density * layer.u_star**2,
        "uSt_a": layer.u_star,
        "obu": layer.zeta,
        "Qh": gain * sensible_flux,
        "Qe": gain * latent_flux,
        "Evap": 8.64e7 * gain * latent_flux / (water_density(water) * latent_heat),
        "C_D": (KAPPA / fm) ** 2,
        "C_H": gain * c_h,
        "C_E": gain * c_e,
        "C_D10": (KAPPA / fm10) ** 2,
        "C_H10": gain * c_h * (fm * fh) / (fm10 * fh10),
        "C_E10": gain * c_e * (fm * fq) / (fm10 * fq10),
        "u10": u10,
        "t10": t10,
        "rh10": rh10,
        "rhoa": density,
        "rhoa10": air_density(t10, rh10, pressure),
        "rhow": water_density(water),
        "wTemp": water,
    }


def neutral_outputs(site, wind):
    height, speed = site["wind_height"], max(wind, 0.2)
    u_star = speed / 30
    for _ in range(100):
        z0, z0h, z0q = roughness_lengths(site, u_star, 1.5e-5)
        u_star = KAPPA * speed / log(height / z0)
    drag = (u_star / speed) ** 2
    return {
        "uSt_aN": u_star * wind / speed,
        "u10N": u_star / KAPPA * log(10 / z0) * wind / speed,
        "C_DN": drag,
        "C_HN": KAPPA * sqrt(drag) / log(height / z0h),
        "C_EN": KAPPA * sqrt(drag) / log(height / z0q),
        "C_D10N": (KAPPA / log(10 / z0)) ** 2,
        "C_H10N": KAPPA**2 / (log(10 / z0) * log(10 / z0h)),
        "C_E10N": KAPPA**2 / (log(10 / z0) * log(10 / z0q)),
    }
