"""Numbers, and units that come from elsewhere. An error is marked "# E"."""

import math
import time

import numpy as np


def left_over(delay_ms, delay_s, span_km):
    time.sleep(delay_s * 2), time.sleep(delay_ms / 2000)
    time.sleep(delay_s * 1000)  # warning: Multiplying by 1000 looks like a conversion; leave it out
    whole_km = 12 * span_km
    return whole_km


def wrong_factors(span_mm, span_km, speed_knots, fuel_kg):
    span_mm / 1e6 + span_km
    span_mm / 1e3 + span_km  # warning: does not take "mm" to "km"; dividing by 1e+06
    pace_mps = speed_knots * 0.44704  # warning
    soot_lbm = 0.0317 * fuel_kg
    return pace_mps, soot_lbm


def mm_to_inch(length):
    return length / 24.5  # warning


def degrees_by_their_numbers(east, north, log, day, other):
    course = math.atan2(east, north)
    (math.degrees(course) + 180) % 360, east / north + 180, other > 90
    course + 180  # warning: 180, which is usually in "deg"
    math.cos(log.read() % 360)  # warning
    math.cos(90)  # warning
    math.cos(2), math.sin(math.radians(360 / 365 * other))
    math.sin(360 / 365 * day)  # warning


def a_constant_of_a_fit(temp_K, air_degC):
    air_degC / (air_degC + 243.04)
    return temp_K / (temp_K + 243.04)  # warning


def a_fourth_power(air_degC):
    return 5.67e-8 * air_degC**4  # warning: absolute temperature


def a_polynomial(air_degC):
    return 0.3 * air_degC**2 + 0.002 * air_degC**4


def a_ratio_upside_down(near_km, far_km):
    math.log(far_km / near_km)
    return math.log(far_km * near_km)  # warning: inverted


def a_difference_times_a_literal(air_degC, dew_degC, field_ft):
    return field_ft + (air_degC - dew_degC) * 1000 / 2.4


class Boat:
    FOOT = 0.3048

    def __init__(self, draught):
        self.draught = draught
        self.speed = 0.0  # [m/s]

    def clearance(self, depth_m):
        return depth_m - self.draught

    def is_afloat(self, depth_m):
        return self.draught < depth_m

    def on_the_chart(self, chart_ft):
        return chart_ft - self.draught  # warning

    def converted(self, chart_ft):
        chart_ft * self.FOOT - self.draught
        return chart_ft * self.FOOT < self.speed  # E


def tow(boat, limit_knots):
    boat.speed < limit_knots * 0.514444
    return boat.speed < limit_knots  # warning


def pause(span):
    time.sleep(span / 1000)
    return span


def first_of(samples, height_m):
    return samples[0] + height_m  # warning: this call passes "samples" in "ft"


def callers(depths_ft, height_m):
    tow(Boat(2.0), 5)
    first_of(depths_ft, height_m)


def mapped(lat_deg, lon_deg):
    lat, lon = map(math.radians, (lat_deg, lon_deg))
    math.sin(lat) + math.sin(lon)
    lat, lon = map(np.asarray, (lat_deg, lon_deg))
    return math.sin(lon)  # E


def borrowed(backend, tilt_deg, area_m2, side_ft):
    backend.cos(tilt_deg * backend.pi / 180)
    backend.cos(tilt_deg)  # E
    backend.sqrt(area_m2) + side_ft  # E


def a_second_that_may_be_implied(yaw_deg, turn_deg_per_s, time_s, spin):
    """:param spin: [deg/s]"""
    yaw_deg + turn_deg_per_s * time_s
    return yaw_deg + spin  # warning


def turns(motor_rpm, shaft_hz, rotor_rpm):
    motor_hz = motor_rpm / 60
    shaft_rpm = shaft_hz * 60
    rotor_hz = rotor_rpm  # E
    return motor_hz, shaft_rpm, rotor_hz


def fahrenheit(air_degF, oil_degF, sea_degC):
    (air_degF - 32) * 5 / 9 + 0, sea_degC * 1.8 + 32
    (air_degF - 32) * 9 / 5  # E: to no scale
    oil_degF - 32 * 5 / 9  # E
    return sea_degC * 5 / 9 + 32  # E


def electrical(voltage_V, current_mA, capacity_mAh):
    power_W = voltage_V * current_mA / 1000
    energy_Wh = capacity_mAh * voltage_V  # E
    return power_W, energy_Wh


def an_acceleration_in_g(accel):
    """:param accel: acceleration [g]
    :return: [m/s^2]
    """
    return accel * 9.81


def a_factor_is_missing(pressure_hPa, temp_K):
    return {"density_kg_m3": pressure_hPa / (287.05 * temp_K)}  # warning: Multiplying by 100


def two_on_a_line(roll_deg, pitch_deg):
    return math.sin(roll_deg) * math.cos(pitch_deg)  # E: also: "cos" needs radians
