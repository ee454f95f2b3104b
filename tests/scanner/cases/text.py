"""Units in running text, comments and output. An error is marked "# E"."""

import logging
import math
import time
from dataclasses import dataclass, field

import click
import matplotlib.pyplot as plt


def a_sentence(course, drift):
    """Sideways speed. Both course and drift are in degrees."""
    math.sin(math.radians(drift))
    return math.sin(course)  # warning


def a_summary(height_m, fast):
    """Compute the clearance in feet."""
    if fast:
        return height_m  # warning
    return height_m / 0.3048


def a_summary_about_the_input(angle):
    """Return the cosine of an angle in degrees."""
    return math.cos(math.radians(angle))


def named_results(east_km, north_km):
    """Gives reach [m] and course [deg]."""
    reach = math.hypot(east_km, north_km)
    course = math.degrees(math.atan2(east_km, north_km))
    return reach, course  # warning: Result 1


def listed_keys(east, north):
    """Turn to face a point.

    - "course": the new course, in degrees
    - "turn": the change, in radians
    """
    angle = math.atan2(east, north)
    return {
        "turn": angle,
        "course": angle,  # warning
    }


def no_heading(stroke, bore_mm, depth):
    """Swept volume.

    stroke = travel of the piston [in]
    depth -- of the bowl (mm)
    """
    depth + bore_mm
    return stroke + bore_mm  # warning


def markup(flow, heat, share, volume_m3, time_s):
    """:param flow: Discharge [m :sup:`3` s :sup:`-1`]
    :param heat: Loss [:math:`\\frac{\\text{W}}{\\text{K}}`]
    :param share: [float] Of the whole, [:math:`-`]
    """
    flow * time_s + volume_m3
    flow + volume_m3 * time_s  # E
    heat + time_s  # E
    share + volume_m3  # E


def a_stale_docstring(
    rating_MW,  # warning: documented as "kW"
    other_MW,
):
    """:param rating_MW: The rating in kW
    :param other_MW: The other in MW
    """
    return rating_MW + other_MW


def comments(probe, height_m):
    # depth of the keel [ft]
    keel = probe.read()
    keel * 0.3048 + height_m
    keel + height_m  # warning
    # density at a height in ft
    air = probe.read()
    air + height_m
    gap = probe.read()  # distance to the quay [ft]
    gap + height_m  # warning
    mast = probe.read() * probe.scale  # m to ft
    mast + height_m  # warning


def more_comments(probe, height_m, record):
    boom = probe.read()  # ft, from the mast
    boom + height_m  # warning
    record[0] = height_m  # m
    record[1] = height_m  # ft  # warning
    return height_m  # [ft]  # warning


@dataclass
class Wing:
    span: float
    """From tip to tip, in feet."""
    sweep: float = field(default=0.0, doc="sweep in degrees")

    def check(self, hangar_m):
        self.span * 0.3048 < hangar_m, math.cos(math.radians(self.sweep))
        self.span < hangar_m  # warning
        math.cos(self.sweep)  # warning


def printed(depth_ft, name, started):
    print(
        f"{depth_ft:.1f} ft, {depth_ft * 0.3048} m, {name}s, {depth_ft} min, {depth_ft} m: {name}"
    )
    f"{depth_ft:.1f} m"  # warning: printed as "m"
    f"Depth [m]: {depth_ft}"  # warning
    "{} is {deep} km".format(name, deep=depth_ft)  # warning
    "%s is %d%% of %.1f cm" % (name, 5, depth_ft)  # warning
    "Depth " + str(depth_ft) + " mm"  # warning
    print("Depth", depth_ft, "metres")  # warning
    logging.info("took %d s", time.time() - started)
    logging.info("took %d ms", time.time() - started)  # warning


def plotted(time_s, speed_mps):
    plt.plot(time_s, speed_mps * 3.6)
    plt.xlabel("Time [s]")
    plt.ylabel("Speed [km/h]")
    plt.figure()
    plt.plot(time_s, speed_mps)  # warning
    plt.ylabel("Speed [km/h]")


def plotted_otherwise(time_s, speed_mps, is_brief):
    if is_brief:
        pass
    else:
        plt.plot(time_s, speed_mps)  # warning
        plt.ylabel("Speed [km/h]")


@click.option("-p", "--pause", help="pause in milliseconds")
def declared(pause, parser, model):
    time.sleep(pause)  # warning
    parser.add_argument("-g", "--grace-time", help="grace, in minutes")
    args = parser.parse_args()
    time.sleep(args.grace_time * 60)
    time.sleep(args.grace_time)  # warning
    settle = model.get("settle", units="ms")
    time.sleep(settle)  # warning


def comments_on_the_input(height_ft, delay_ms):
    wait = 15 * 60  # minutes
    delay = delay_ms / 1000  # the API reports in ms
    time.sleep(wait), time.sleep(delay)
    height = height_ft * 0.3048  # the input is in feet  # warning
    return height


LIMIT_MS = 500


def more_output(whole_seconds, rest_millis, reach_km):
    print(
        f"{whole_seconds}.{rest_millis:03d} s",
        "{{ {} seconds, {} km".format(whole_seconds, reach_km),
    )
    print(f"{LIMIT_MS} s")  # warning


def comments_that_need_care(heat_W, flux, width_m, rise, ts_minus_minutes, seconds):
    """:param rise: the range, in °C"""
    area = heat_W / flux  # heat_W in W
    area + width_m
    ground = 283.15  # K (10 °C)
    ground + width_m  # E: says that "ground" is in "K"
    conductivity = 0.6  # W/mK
    loss_kW = conductivity * width_m * rise / 1000
    whole, micros = seconds.split(".")
    time.sleep(ts_minus_minutes)
    return loss_kW, whole, {"rest_us": micros}


def words_beside_a_unit(cloud, pose, height_m, depth_ft):
    """:param cloud: The base (m AGL)
    :param pose: x, y and theta in meters and radians
    """
    cloud + height_m
    cloud + depth_ft  # E
    return math.sin(pose[0])


def of_arc(degrees, minutes, seconds):
    return degrees + minutes / 60 + seconds / 3600


def spline(position, time_s):
    """:param position: unitless
    :param time_s: [s]
    """


def beside(reach, log):
    return reach + log.height_m


def arguments_that_may_be_meant(reach_km, mass_kg):
    spline(reach_km, 1)  # warning
    beside(mass_kg, None)  # warning


def any_length(value, target):
    return value * 0.3048 if target == "m" else value


def weak_statements_that_tell_nothing(meter, step, base_W, depth_ft):
    any_length(meter.read(), "ft") + depth_ft
    print({"rain_mm": 50 + step * 5, "load_kN": 10 + step * 2})
    # power, in kW
    power = meter.read() * 100
    return power + base_W
