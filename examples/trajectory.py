"""A ball thrown through air, integrated on arrays and plotted. Needs NumPy and matplotlib."""

import sys
from typing import Literal as L

import matplotlib.pyplot as plt
import numpy as np
import numpy.typing as npt

from measurand import Quantity, units as u
from measurand.aliases import Degrees, MetersPerSecond, Seconds
from measurand.constants import g_n

Array = npt.NDArray[np.float64]
Positions = Quantity[L["m"], Array]
Velocity = Quantity[L["m/s"], Array]
Drag = Quantity[L["1/m"]]

DOWN: Array = np.array([0.0, -1.0])


def acceleration(velocity: Velocity, drag: Drag) -> Quantity[L["m/s^2"], Array]:
    speed: MetersPerSecond = float(np.linalg.norm(velocity))
    return g_n * DOWN - drag * speed * velocity


def fly(speed: MetersPerSecond, angle: Degrees, drag: Drag, step: Seconds) -> Positions:
    """The path until the ball is back on the ground, by the midpoint method."""
    pitch = np.deg2rad(angle)
    velocity: Velocity = speed * np.array([np.cos(pitch), np.sin(pitch)])
    path: list[Positions] = [np.zeros(2)]
    while path[-1][1] >= 0:
        halfway = velocity + acceleration(velocity, drag) * step / 2
        path.append(path[-1] + halfway * step)
        velocity += acceleration(halfway, drag) * step
    return np.array(path)


def main(picture: str = "trajectory.png") -> None:
    # Half of density times drag coefficient times area over mass, for a baseball.
    baseball = 0.5 * 1.225 * u.kg / u.m**3 * 0.35 * 0.0042 * u.m**2 / (0.145 * u.kg)
    figure, axes = plt.subplots()
    for label, drag in (("vacuum", 0 / u.m), ("air", baseball)):
        path = fly(40 * u.m / u.s, 35 * u.deg, drag, 0.001 * u.s)
        axes.plot(path[:, 0], path[:, 1], label=label)
        axes.axhline(path[:, 1].max(), linestyle=":", color="grey")
    axes.set(xlabel="distance/m", ylabel="height/m")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
