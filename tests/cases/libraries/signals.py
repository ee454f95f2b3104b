import math
from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import fft, ndimage, signal
from scipy.spatial.transform import Rotation

from measurand import Quantity, quantity, units as u
from measurand.aliases import Degrees, Hertz, Radians, RadiansPerSecond, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]


def design(f: Hertz, fs: Hertz, w: RadiansPerSecond, dt: Seconds, fast: Quantity[L["kHz"]]) -> None:
    signal.butter(4, f, fs=fs)
    signal.butter(4, [f, 2 * f], "bandpass", fs=1 / dt)
    signal.butter(4, f / (fs / 2))
    signal.butter(4, 10.0, fs=fs)
    signal.butter(4, f, fs=1000.0)
    signal.butter(4, w, analog=True)
    signal.iirnotch(f, 30, fs)
    signal.firwin(31, f, width=f, fs=fs)
    signal.butter(4, w, fs=fs)  # E
    signal.butter(4, f, fs=fast)  # E
    signal.butter(4, f)  # E
    signal.cheby1(4, 1, w, fs=fs)  # E
    signal.iirnotch(f, 30, dt)  # E
    signal.firwin(31, f, fs=fast)  # E


def filters(x: Lengths, air: Quantity[L["degC"], Array], f: Hertz, dt: Seconds, odd: Any) -> None:
    b, a = signal.butter(4, f, fs=10 * f)
    sos = signal.butter(4, f, fs=10 * f, output="sos")
    signal.filtfilt(b, a, x) + signal.lfilter(b, a, x) + signal.sosfiltfilt(sos, x) + x
    signal.savgol_filter(x, 5, 2) + signal.medfilt(x) + signal.decimate(x, 2) + x
    signal.savgol_filter(x, 5, 2, deriv=1, delta=dt) + x / dt
    signal.savgol_filter(x, 5, 2, deriv=1, delta=0.01) + x / dt
    signal.lfilter([dt], [1, -1], x) + x * dt
    signal.savgol_filter(air, 5, 2) - air + signal.detrend(air) + 1 * u.K
    signal.filtfilt(b, a, air) + air
    resampled, times = signal.resample(x, 10, t=x / x * dt)
    peaks, properties = signal.find_peaks(x, height=x.max(), prominence=0.1, distance=5)
    x[peaks] + properties["peak_heights"]
    signal.filtfilt(b, a, x) + dt  # E
    signal.filtfilt(odd, odd, x) + dt  # E
    signal.sosfilt(sos, x) + dt  # E
    signal.savgol_filter(x, 5, 2) + dt  # E
    signal.savgol_filter(x, 5, 2, deriv=2, delta=dt) + x / dt  # E
    signal.convolve(x, x) + x  # E
    ndimage.gaussian_filter1d(x, 2) + dt  # E
    times + resampled  # E
    signal.find_peaks(x, height=dt)  # E
    signal.find_peaks(x, distance=dt)  # E


def spectra(x: Lengths, air: Quantity[L["degC"], Array], fs: Hertz, dt: Seconds) -> None:
    assert_type(
        fft.rfftfreq(8, dt), Quantity[L["1/s"], np.ndarray[tuple[int], np.dtype[np.float64]]]
    )
    np.abs(fft.rfft(x)) + fft.irfft(fft.rfft(x)) + fft.dct(x) + x
    fft.rfft(air)
    f, density = signal.welch(x, fs)
    f + fs, density + x**2 / fs
    signal.periodogram(x, fs, scaling="spectrum")[1] + x**2
    signal.spectrogram(x, fs)[1] + dt
    signal.welch(x, fs=100.0)[0] + fs
    signal.welch(air, fs)[1] + u.K**2 / fs
    again: Lengths = quantity(signal.savgol_filter(x, 5, 2), "m")
    fft.fft(x) + dt  # E
    fft.fftfreq(8, dt) + dt  # E
    f + dt  # E
    density + x**2  # E


def rotations(x: Lengths, yaw: Degrees, roll: Radians, dt: Seconds, flag: bool) -> None:
    turn = Rotation.from_euler("z", yaw, degrees=True)
    Rotation.from_euler("zx", [math.radians(yaw), roll])
    Rotation.from_euler("zx", [yaw, 90 * u.deg], True)
    Rotation.from_euler("z", 90, degrees=True)
    Rotation.from_euler("z", yaw, degrees=flag)
    turn.apply(x) + x
    turn.as_euler("xyz", degrees=True) + yaw
    np.sin(turn.as_euler("xyz"))
    Rotation.from_euler("z", yaw)  # E
    Rotation.from_euler("z", yaw, degrees=False)  # E
    Rotation.from_euler("z", math.degrees(roll))  # E
    Rotation.from_euler("z", roll, degrees=True)  # E
    Rotation.from_euler("z", math.radians(yaw), degrees=True)  # E
    Rotation.from_rotvec([0, 0, yaw])  # E
    turn.apply(x) + dt  # E
    turn.as_euler("xyz") + yaw  # E
    np.sin(turn.as_euler("xyz", degrees=True))  # E


def sample_rates(x: Lengths, fs: Hertz, cutoff: Hertz, span: Seconds) -> None:
    signal.butter(4, 10 / (fs / 2))
    signal.butter(4, [1 / (fs / 2), 10 / (fs / 2)], "band")
    signal.welch(x, fs, nperseg=int(4 * fs), noverlap=int(span * fs))
    signal.find_peaks(x, distance=int(0.3 * fs), width=int(0.1 * fs))
    assert_type(ndimage.uniform_filter1d(x, size=int(fs)), Lengths)
    signal.resample_poly(x, int(cutoff), int(fs)) + x
    fft.rfft(x, n=int(fs))
    signal.butter(4, cutoff)  # E: unit-mismatch; "fs"; !magnitude
    signal.butter(4, cutoff / 500)  # E: unit-factor; !magnitude
    signal.welch(x, fs, nperseg=int(span))  # E: unit-factor; !magnitude
