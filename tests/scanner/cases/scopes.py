"""Names that are hidden, rebound, or defined after their use. An error is marked "# E"."""

import math
import os
import time

depth = 3.0  # [m]
check = lambda: later(1)  # noqa: E731
SPAN = 5.0  # [m]


def later(mass_kg):
    SPAN / mass_kg
    return SPAN + mass_kg  # warning


def a_lambda_in_a_branch(depth, rows, mass_kg):
    if not rows:
        return sorted(rows, key=lambda depth: depth)
    min(rows, key=lambda roll_deg: math.sin(roll_deg))  # E
    return depth + mass_kg


def a_loop_rebinds(cart, carts, mass_kg, reach_km):
    cart.load = mass_kg
    [cart.load + reach_km for cart in carts]
    cart.load + reach_km  # E
    for cart in carts:
        print(cart.load + reach_km)


def rebound_from_within(reach_km, mass_kg):
    held = reach_km

    def change():
        nonlocal held
        held = mass_kg

    change()
    return held + mass_kg


class Hoist:
    def lift(self, reach_km):
        self.height = reach_km
        self.strain(1)

    def strain(self, mass_kg):
        return self.height + mass_kg  # warning


def every_expression(reach_km, mass_kg, span_ft, time_s, gap_mm, load_kN, rows):
    rows[reach_km + mass_kg] = 1  # E
    {(span_ft + time_s, row): 1 for row in rows}  # E
    match rows:
        case [] if gap_mm < load_kN:  # E
            pass
    time.sleep(int(os.getenv("RETRY_DELAY_MS", "5")))  # E


def extreme_numbers(reach_km, mass_kg, gap_mm):
    (reach_km * 1.6e-19) ** 20 + mass_kg
    reach_km * 1.5e-320 + gap_mm
