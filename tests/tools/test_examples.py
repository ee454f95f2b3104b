"""The examples reproduce published figures, check clean, and do not once a mistake is planted."""

import json
import math
import shutil
import sys

import ac_circuit
import atmosphere
import matplotlib
import orbit_transfer
import pytest
import solar_log
import trajectory

from support import ROOT, error_lines, run, write

pytestmark = pytest.mark.slow

EXAMPLES = ROOT / "examples"
PROGRAMS = ["atmosphere", "orbit_transfer", "ac_circuit", "trajectory", "solar_log"]
MISTAKES = [
    ("atmosphere", "self.pressure * MOLAR_MASS", "self.pressure / MOLAR_MASS"),
    ("atmosphere", "temperature + lapse * climb", "temperature + lapse / climb"),
    ("atmosphere", "(thinning / lapse)", "(thinning * lapse)"),
    ("atmosphere", "self.pressure * ratio **", "self.temperature * ratio **"),
    ("atmosphere", "math.sqrt(self.temperature)", "self.temperature"),
    ("atmosphere", "temperature - 273.15", "temperature + 273.15"),
    ("atmosphere", "cruise * 0.3048", "cruise / 0.3048"),
    ("atmosphere", "kg/mol", "g/mol"),
    ("orbit_transfer", "axis**3", "axis**2"),
    ("orbit_transfer", "half_period / 3600", "half_period / 60"),
    ("orbit_transfer", "(start + end)", "(start * end)"),
    ("orbit_transfer", "2 / radius", "2 * radius"),
    ("orbit_transfer", "g_n / 1000", "g_n"),
    ("orbit_transfer", "6678 * u.km", "4150 * u.mi"),
    ("ac_circuit", "2 * math.pi * frequency", "frequency"),
    ("ac_circuit", "frequency)) ** 2 *", "frequency)) *"),
    ("ac_circuit", "1 / (omega * self.capacitance)", "omega * self.capacitance"),
    ("ac_circuit", "voltage / self", "voltage * self"),
    ("ac_circuit", 'convert(3, "mH", "H")', "3 * u.mH"),
    ("ac_circuit", "math.degrees(cmath.phase(self.impedance(frequency)))", "cmath.phase(1j)"),
    ("trajectory", "drag * speed * velocity", "drag * velocity"),
    ("trajectory", "np.deg2rad(angle)", "angle"),
    ("trajectory", "halfway * step)", "halfway / step)"),
    ("trajectory", "acceleration(halfway, drag) * step", "acceleration(halfway, drag)"),
    ("solar_log", "air + HEATING", "air + 273.15 + HEATING"),
    ("solar_log", "irradiance * AREA", "irradiance / AREA"),
    ("solar_log", "(cell - RATED_AT)", "cell"),
    ("solar_log", "STEP / 60", "STEP"),
    ("solar_log", "(air_degF - 32) / 1.8", "air_degF"),
]


@pytest.mark.parametrize(
    ("altitude", "temperature", "pressure"),
    [
        (0, 288.15, 101325),
        (11000, 216.65, 22632.1),
        (20000, 216.65, 5474.89),
        (32000, 228.65, 868.019),
        (47000, 270.65, 110.906),
        (51000, 270.65, 66.9389),
        (71000, 214.65, 3.95642),
    ],
)
def test_the_layer_bases_of_the_1976_standard(altitude, temperature, pressure):
    air = atmosphere.air_at(altitude)
    assert (air.temperature, air.pressure) == pytest.approx((temperature, pressure), rel=5e-6)


def test_sea_level_in_the_1976_standard():
    air = atmosphere.air_at(0)
    expected = pytest.approx((1.225, 340.294, 1.7894e-5), rel=2e-5)
    assert (air.density, air.speed_of_sound, air.viscosity) == expected


def test_the_example_in_wikipedias_hohmann_transfer_orbit():
    low, high = 6678, 42164
    orbits = [(low, low), (high, high), (low, (low + high) / 2), (high, (low + high) / 2)]
    speeds = [round(orbit_transfer.orbital_speed(*orbit), 2) for orbit in orbits]
    assert speeds == [7.73, 3.07, 10.15, 1.61]
    # The article subtracts the rounded speeds.
    assert orbit_transfer.hohmann(low, high)[:2] == pytest.approx((2.42, 1.46), abs=0.01)


def test_the_textbook_circuit_of_40_ohm_3_mh_and_5_uf():
    circuit = ac_circuit.CIRCUIT
    assert abs(circuit.impedance(60)) == pytest.approx(530.89, abs=0.02)
    assert circuit.resonance == pytest.approx(1300, abs=5)
    assert circuit.current(120, circuit.resonance) == pytest.approx(3)


def test_the_trajectory_has_the_range_of_a_parabola_in_a_vacuum(tmp_path):
    reach = 40**2 * math.sin(math.radians(70)) / 9.80665
    assert trajectory.fly(40, 35, 0, 0.001)[-1, 0] == pytest.approx(reach, rel=1e-3)
    assert trajectory.fly(40, 35, 0.006, 0.001)[-1, 0] < 0.7 * reach
    matplotlib.use("Agg")
    trajectory.main(tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_an_hour_of_sun_at_the_rated_temperature(tmp_path, capsys):
    # Air at -5 °C puts the cell at 25 °C, so the panel gives 1000 W/m² × 1.7 m² × 0.2.
    rows = "".join(f"2024-01-01 12:{minute:02},1000,23\n" for minute in range(0, 60, 10))
    write(tmp_path, {"log.csv": "time,irradiance,air\n" + rows})
    matplotlib.use("Agg")
    solar_log.main(tmp_path / "log.csv", tmp_path / "plot.png")
    assert capsys.readouterr().out == "Yield: 340 Wh\n"
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("program", "text"),
    [(atmosphere, "238.4 hPa"), (orbit_transfer, "5.28 h"), (ac_circuit, "530.9 Ω")],
)
def test_they_run(program, text, capsys):
    program.main()
    assert text in capsys.readouterr().out


def test_they_check_clean_and_each_planted_mistake_is_caught(tmp_path):
    files = {f"{name}.py": (EXAMPLES / f"{name}.py").read_text("utf-8") for name in PROGRAMS}
    mutants = {}
    for number, (name, right, wrong) in enumerate(MISTAKES):
        assert files[f"{name}.py"].count(right) == 1, right
        mutants[f"mutant{number}.py"] = files[f"{name}.py"].replace(right, wrong)
    write(tmp_path, {**files, **mutants})
    result = run("measurand", "check", "--strict", ".", cwd=tmp_path)
    assert {name for name, _ in error_lines(result)} == set(mutants)


def test_other_checkers_see_plain_floats(tmp_path):
    for example in EXAMPLES.glob("*.py"):
        shutil.copy(example, tmp_path)
    assert run("mypy", "--strict", ".", cwd=tmp_path).stdout.startswith("Success")
    pyright = run("pyright", "--pythonpath", sys.executable, "--outputjson", ".", cwd=tmp_path)
    report = json.loads(pyright.stdout)
    assert report["summary"]["filesAnalyzed"] == len(PROGRAMS) + 1
    assert report["generalDiagnostics"] == []
