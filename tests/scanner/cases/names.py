"""Units in names, keys and keywords. An error is marked "# E"."""

import math
import time
from enum import Enum

import pandas as pd
from vehicle import KPH_TO_MPS, MPH_TO_MPS, publish


def clear_suffixes(bus_kV, drop_mV, wait_millis):
    bus_kV - drop_mV / 1e6
    bus_kV - drop_mV  # E
    time.sleep(wait_millis / 1000)
    time.sleep(wait_millis)  # E


def vague_suffixes(roof_m, mast_ft, grace_ms, wind_ms, gust_knots, mass_kg):
    roof_m + mast_ft * 0.3048, roof_m + mass_kg
    roof_m + mast_ft  # warning: the name "roof_m" says "m"
    time.sleep(grace_ms)  # warning
    wind_ms * 1.94384 < gust_knots
    wind_ms < gust_knots  # warning: "m/s"


def indices(rho_w, T_s, pump_kW, delay_ms, u_sec):
    return rho_w + pump_kW, T_s + delay_ms, u_sec + delay_ms


def humps(rudderDeg, dishRad, ehPa, load_kPa):
    math.sin(math.radians(rudderDeg)), math.sin(dishRad), ehPa + load_kPa
    math.sin(rudderDeg)  # warning


def rates(feed_mm_per_min, speed_m_s, flux_kg_m_s, seconds_per_hour, time_s):
    feed_mm_per_min / 60000 + speed_m_s, flux_kg_m_s + time_s, seconds_per_hour * time_s
    feed_mm_per_min + speed_m_s  # warning


def whole_names(span, hours, minutes):
    span.seconds + span.microseconds / 1e6, hours * 60 + minutes
    span.seconds + span.microseconds  # warning
    hour = 3600
    time.sleep(2 * hour)
    return span.hour == span.minute == 0


def degToRad(angle):
    return angle * 180 / math.pi  # E


def FToC(reading):
    return (reading - 32) / 1.8


def keys(row, table, index, thrust_kN):
    row["Thrust [N]"] / 1000 + thrust_kN, row["x(m)"] + thrust_kN
    row["Thrust [N]"] + thrust_kN  # warning
    table.at[index, "lift_lbf"] + thrust_kN  # E
    row.get("drag_lbf") + thrust_kN  # E
    row["Thrust (N)"] = thrust_kN  # warning
    return {"mean_kN": thrust_kN, "peak_lbf": thrust_kN}  # warning: "peak_lbf"


def keywords(started):
    publish(took_ms=(time.time() - started) * 1000)
    publish(took_ms=time.time() - started)  # warning
    pd.to_datetime(time.time(), unit="s")
    pd.to_datetime(time.time(), unit="ms")  # E


def named_factors(limit_mph, speed_mps, gauge, depth_ft):
    speed_mps < limit_mph * MPH_TO_MPS
    speed_mps < limit_mph * KPH_TO_MPS  # warning
    MM_TO_M = 0.001
    gauge.read() * MM_TO_M + depth_ft * 0.3048
    gauge.read() * MM_TO_M + depth_ft  # warning: converts to "m"


def factors_that_tell(reading, other, air_degC):
    reading * 25.4
    math.isclose(other + 273.15, air_degC + 273.15)
    math.isclose(other + 273.15, air_degC)  # warning


def a_table_by_time(load_minutes, store_kWh):
    price_hours = {}
    return load_minutes[0] + store_kWh, price_hours


class Display(Enum):
    KNOTS = 1
    MPH = 2


def members_of_an_enumeration():
    return Display.KNOTS == Display.MPH


def a_price(price_kWh):
    price_Wh = price_kWh / 1000
    return price_Wh


def a_change_of_scale_tells_both_ends(reading, other):
    air_degC = (reading - 32) * 5 / 9
    print(f"{reading} °F")
    sea_degC = other * 1.8 + 32  # warning: converts to "degF"
    return air_degC, sea_degC
