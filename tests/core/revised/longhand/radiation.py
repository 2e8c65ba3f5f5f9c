"""The sun, short-wave and long-wave. A record has `start`, `seconds` and the inputs."""

from datetime import datetime, timedelta
from math import acos, asin, ceil, cos, exp, log, nan, pi, radians, sin, sqrt, tan
from statistics import fmean

from tests.core.revised.longhand.fluxes import standard_pressure

SIGMA = 5.67e-8

# GLEON's user manual, table 3.1: winter, spring, summer and autumn.
SMITH_TABLE = {
    5: (3.37, 2.85, 2.80, 2.64),
    15: (2.99, 3.02, 2.70, 2.93),
    25: (3.60, 3.00, 2.98, 2.93),
    35: (3.04, 3.11, 2.92, 2.94),
    45: (2.70, 2.95, 2.77, 2.71),
    55: (2.52, 3.07, 2.67, 2.93),
    65: (1.76, 2.69, 2.61, 2.61),
    75: (1.60, 1.67, 2.24, 2.63),
    85: (1.11, 1.44, 1.94, 2.02),
}


def within(value, low=0, high=1):
    return min(high, max(low, value))


def on_line(x, points):
    """Linear between (x, y) points, and level beyond them."""
    x = within(x, points[0][0], points[-1][0])
    (x0, y0), (x1, y1) = next(
        (points[i], points[i + 1]) for i in range(len(points) - 1) if x <= points[i + 1][0]
    )
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def middle(record):
    return record.start + timedelta(seconds=record.seconds / 2)


def day_angle(moment):
    return 2 * pi * (moment.timetuple().tm_yday - 1) / 365


def cos_zenith(site, moment):
    gamma = day_angle(moment)
    declination = (
        0.006918 - 0.399912 * cos(gamma) + 0.070257 * sin(gamma)
        - 0.006758 * cos(2 * gamma) + 0.000907 * sin(2 * gamma)
        - 0.002697 * cos(3 * gamma) + 0.00148 * sin(3 * gamma)
    )  # fmt: skip
    equation_of_time = 229.18 * (
        0.000075 + 0.001868 * cos(gamma) - 0.032077 * sin(gamma)
        - 0.014615 * cos(2 * gamma) - 0.040849 * sin(2 * gamma)
    )  # fmt: skip
    noon = 12 + site["utc_offset"] - site["longitude"] / 15 - equation_of_time / 60
    hour = moment.hour + moment.minute / 60 + moment.second / 3600
    phi, hour_angle = radians(site["latitude"]), radians(15 * (hour - noon))
    return sin(phi) * sin(declination) + cos(phi) * cos(declination) * cos(hour_angle)


def sun_path(site, record):
    """cos Z in the middle of each ten minutes of the record."""
    count = ceil(record.seconds / 600)
    offsets = (timedelta(seconds=record.seconds * (i + 0.5) / count) for i in range(count))
    return [cos_zenith(site, record.start + offset) for offset in offsets]


def above_atmosphere(record, cos_z):
    return 1353 * (1 + 0.034 * cos(day_angle(middle(record)))) * max(cos_z, 0)


def clear_sky(record, cos_z, pressure, precipitable_water):
    """Meyers and Dale (1983)."""
    mass = 35 / sqrt(1224 * cos_z**2 + 1)
    gases = 1.021 - 0.084 * sqrt(mass * (0.000949 * pressure + 0.051))
    water = 1 - 0.077 * (precipitable_water * mass) ** 0.3
    return above_atmosphere(record, cos_z) * gases * water * 0.95**mass


def fresnel(cos_z):
    zenith = acos(cos_z)
    refraction = asin(sin(zenith) / 1.33)
    difference, total = zenith - refraction, zenith + refraction
    return (tan(difference) ** 2 / tan(total) ** 2 + sin(difference) ** 2 / sin(total) ** 2) / 2


def erbs(k):
    if k <= 0.22:
        return 1 - 0.09 * k
    if k <= 0.8:
        return 0.9511 - 0.1604 * k + 4.388 * k**2 - 16.638 * k**3 + 12.336 * k**4
    return 0.165


def albedo(site, record):
    """Its weights are the light of a dry sky at standard pressure: it may need no other input."""
    path = sun_path(site, record)
    sun_up = [cos_z for cos_z in path if cos_z > 0]
    weights = [clear_sky(record, cos_z, standard_pressure(site), 0) for cos_z in sun_up]
    if site.get("albedo") == "fresnel":
        return fmean([fresnel(cos_z) for cos_z in sun_up], weights) if sun_up else 1
    if not sun_up:
        return 0.06
    beam = fmean([0.06 if z < sin(radians(3)) else fresnel(z) for z in sun_up], weights)
    diffuse_share = erbs(record.sw / fmean(above_atmosphere(record, cos_z) for cos_z in path))
    return diffuse_share * 0.06 + (1 - diffuse_share) * beam


def lowe_vapour_pressure(record):
    t = record.airT
    saturated = (
        6.107799961 + 4.436518521e-1 * t + 1.428945805e-2 * t**2 + 2.650648471e-4 * t**3
        + 3.031240396e-6 * t**4 + 2.034080948e-8 * t**5 + 6.136820929e-11 * t**6
    )  # fmt: skip
    return record.rh / 100 * saturated


def smith_constant(latitude, moment):
    if latitude < 0:
        moment += timedelta(days=182)
    day = (moment - datetime(moment.year, 1, 1)) / timedelta(days=1)
    seasons = [
        on_line(abs(latitude), [(zone, row[season]) for zone, row in SMITH_TABLE.items()])
        for season in (0, 1, 2, 3, 0, 1)
    ]
    return on_line(day, list(zip((-10, 81, 173, 264, 355, 446), seasons, strict=True)))


def cloud_from_sunlight(site, record, precipitable_water):
    path = sun_path(site, record)
    clear = fmean(clear_sky(record, cos_z, record.pres, precipitable_water) for cos_z in path)
    return within(1 - record.sw / clear) if clear > 0 else nan


def daylight_cloud(site, records):
    """Cloud by the number of the record, for those in daylight. Every day must have a high sun."""
    clouds = {}
    for number, record in enumerate(records):
        path = sun_path(site, record)
        if (max(path) if record.seconds > 3 * 3600 else min(path)) > 0.17:
            logarithm = log(lowe_vapour_pressure(record) / 6.112)
            dew_point = 1.8 * 243.5 * logarithm / (17.67 - logarithm) + 32
            smith = smith_constant(site["latitude"], middle(record))
            water = exp(0.1133 - log(smith + 1) + 0.0393 * dew_point)
            clouds[number] = cloud_from_sunlight(site, record, water)
    return clouds


def anchor(clouds, number, direction, seconds):
    """Mean cloud of the 90 minutes of daylight that begin, or end, with a record."""
    values, weights = [], []
    while number in clouds and sum(weights) < 5400:
        values.append(clouds[number])
        weights.append(min(seconds, 5400 - sum(weights)))
        number += direction
    return fmean(values, weights)


def crawford_duchon(site, records):
    clouds, seconds = daylight_cloud(site, records), records[0].seconds
    incoming = []
    for number, record in enumerate(records):
        before = [other for other in clouds if other < number]
        after = [other for other in clouds if other > number]
        ends = [(last, anchor(clouds, last, -1, seconds)) for last in before[-1:]]
        ends += [(first, anchor(clouds, first, 1, seconds)) for first in after[:1]]
        if number in clouds:
            cloud = clouds[number]
        else:
            cloud = on_line(number, ends) if len(ends) == 2 else ends[0][1]
        month = middle(record).month + (6 if site["latitude"] < 0 else 0)
        air_kelvin = record.airT + 273.15
        season = 1.22 + 0.06 * sin((month + 2) * pi / 6)
        emissivity = season * (lowe_vapour_pressure(record) / air_kelvin) ** (1 / 7)
        incoming.append(SIGMA * air_kelvin**4 * (cloud + (1 - cloud) * emissivity))
    return incoming


def multisite_water(record):
    vapour_pressure = 6.112 * record.rh / 100 * exp(17.62 * record.airT / (243.12 + record.airT))
    return 46.5 * vapour_pressure / (record.airT + 273.15)


def multisite(site, records):
    """For records of an hour or more. The sums are written out, term by term."""
    evidence = []
    for record in records:
        cloud = cloud_from_sunlight(site, record, multisite_water(record))
        if record.sw >= 0 and cloud >= 0:  # neither is NaN
            sun_height = fmean(max(cos_z, 0) for cos_z in sun_path(site, record))
            evidence.append((record.start, sun_height * record.seconds / 3600, cloud))
    incoming = []
    for record in records:
        weight_sum = cloud_sum = 0
        for start, weight, cloud in evidence:
            weight *= exp(-abs(start - record.start) / timedelta(hours=2))
            weight_sum, cloud_sum = weight_sum + weight, cloud_sum + weight * cloud
        air_kelvin, h = record.airT + 273.15, record.rh / 100
        guess = within(0.48 + 0.78 * (h - 0.75))
        cover = min(1, (1.33 * cloud_sum + 0.022 * guess) / (weight_sum + 0.022))
        overcast = SIGMA * air_kelvin**4 * (0.993 - 0.131 * (1 - h))
        dilley = (
            59.38 + 113.7 * (air_kelvin / 273.16) ** 6 + 96.96 * sqrt(multisite_water(record) / 2.5)
        )
        clear = min(overcast, dilley + 6.6)
        incoming.append(clear + cover * (overcast - clear))
    return incoming


def outgoing(water):
    return 0.972 * SIGMA * (water + 273.15) ** 4
