"""Units in running text, comments and output. "# E" marks an error, and "# W" a warning."""

import logging
import math
import time
from dataclasses import dataclass, field

import click
import matplotlib.pyplot as plt


def a_sentence(course, drift):
    """Sideways speed. Both course and drift are in degrees."""
    math.sin(math.radians(drift))
    return math.sin(course)  # W


def a_summary(height_m, fast):
    """Compute the clearance in feet."""
    if fast:
        return height_m  # W
    return height_m / 0.3048


def a_summary_about_the_input(angle):
    """Return the cosine of an angle in degrees."""
    return math.cos(math.radians(angle))


def named_results(east_km, north_km):
    """Gives reach [m] and course [deg]."""
    reach = math.hypot(east_km, north_km)
    course = math.degrees(math.atan2(east_km, north_km))
    return reach, course  # W: Result 1


def listed_keys(east, north):
    """Turn to face a point.

    - "course": the new course, in degrees
    - "turn": the change, in radians
    """
    angle = math.atan2(east, north)
    return {
        "turn": angle,
        "course": angle,  # W
    }


def no_heading(stroke, bore_mm, depth):
    """Swept volume.

    stroke = travel of the piston [in]
    depth -- of the bowl (mm)
    """
    depth + bore_mm
    return stroke + bore_mm  # W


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
    rating_MW,  # W: documented as "kW"
    other_MW,
):
    """:param rating_MW: The rating in kW
    :param other_MW: The other in MW
    """
    return rating_MW + other_MW


def comments(probe, height_m, record):
    # depth of the keel [ft]
    keel = probe.read()
    keel + height_m  # W
    # density at a height in ft
    air = probe.read()
    air + height_m
    gap = probe.read()  # distance to the quay [ft]
    gap + height_m  # W
    mast = probe.read() * probe.scale  # m to ft
    mast + height_m  # W
    boom = probe.read()  # ft, from the mast
    boom + height_m  # W
    record[0] = height_m  # m
    record[1] = height_m  # ft  # W
    return height_m  # [ft]  # W


@dataclass
class Wing:
    span: float
    """From tip to tip, in feet."""
    sweep: float = field(default=0.0, doc="sweep in degrees")

    def check(self, hangar_m):
        self.span * 0.3048 < hangar_m, math.cos(math.radians(self.sweep))
        self.span < hangar_m  # W
        math.cos(self.sweep)  # W


def printed(depth_ft, name, started):
    print(f"{depth_ft:.1f} ft, {depth_ft * 0.3048} m, {name}s, {depth_ft} min, {depth_ft} m: {name}")
    f"{depth_ft:.1f} m"  # W: printed as "m"
    f"Depth [m]: {depth_ft}"  # W
    "{} is {deep} km".format(name, deep=depth_ft)  # W
    "%s is %d%% of %.1f cm" % (name, 5, depth_ft)  # W
    "Depth " + str(depth_ft) + " mm"  # W
    print("Depth", depth_ft, "metres")  # W
    logging.info("took %d s", time.time() - started)
    logging.info("took %d ms", time.time() - started)  # W


def plotted(time_s, speed_mps):
    plt.plot(time_s, speed_mps * 3.6)
    plt.xlabel("Time [s]")
    plt.ylabel("Speed [km/h]")
    plt.figure()
    plt.plot(time_s, speed_mps)  # W
    plt.ylabel("Speed [km/h]")


@click.option("-p", "--pause", help="pause in milliseconds")
def declared(pause, parser, model):
    time.sleep(pause)  # W
    parser.add_argument("-g", "--grace-time", help="grace, in minutes")
    args = parser.parse_args()
    time.sleep(args.grace_time * 60)
    time.sleep(args.grace_time)  # W
    settle = model.get("settle", units="ms")
    time.sleep(settle)  # W
