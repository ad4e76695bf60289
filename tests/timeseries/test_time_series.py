"""The estimates: planted tensors, EMTF's result, and the honesty of the errors."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import mtgis
from mtgis import Mark, ProcessingOptions, Recording, process_recording, read_recording, read_remote
from mtgis.timeseries import stretches
from mtgis.timeseries.windows import halved

from support.earths import directions
from support.recordings import (
    START_S,
    as_laid,
    deviations,
    fields,
    local,
    misfits,
    planted,
    remote,
    with_spikes,
)

ROWS = fields(32768)
PLAIN = ProcessingOptions(robust=False, find_peaks=False)


def station_of(rows, options=None, **more):
    return process_recording(local(rows), options, **more).station


def assert_planted(station):
    """5 % of noise in about 100 estimates at 100 s leaves 0.7 %; allow three times that."""
    tensor, tipper = misfits(station)
    assert tensor < 0.02
    assert tipper < 0.01
    assert station.periods[0] < 5


@pytest.fixture(scope="module")
def emtf_series(data):
    """EMTF's synthetic station, and its remote."""
    recording = read_recording(data / "time_series/test1.asc", "hx,hy,hz,ex,ey", 1)
    return recording, read_remote(data / "time_series/test2.asc", recording)


def modes(station):
    return station.impedance[:, [0, 1], [1, 0]]


@pytest.mark.parametrize("with_remote", [False, True])
def test_emtfs_result_at_its_own_periods(data, emtf_series, with_remote):
    recording, far = emtf_series
    with pytest.warns(mtgis.MtgisWarning, match="--scale ex=-1,ey=-1 mends"):
        found = process_recording(recording, remote=far if with_remote else None).station
    (emtf,) = mtgis.read_survey(data / "time_series/test1.zss")
    (ours,) = mtgis.interpolate_survey(mtgis.Survey([found]), emtf.periods)
    assert_allclose(ours.periods, emtf.periods[:-1])
    ratios = modes(ours) / modes(emtf)[:-1]
    assert np.median(np.abs(ratios) ** 2) == pytest.approx(1, abs=0.03)
    assert_allclose(np.median(np.angle(ratios, deg=True), axis=0), 0, atol=1)
    assert_allclose(np.median((ours.tipper - emtf.tipper[:-1]).view(float), axis=0), 0, atol=0.01)


def test_emtfs_remote_raises_the_resistivity_by_the_magnetic_noise(emtf_series):
    """Two stations with equal noise have a squared coherence that is one station's bias in ρa."""
    recording, far = emtf_series
    alone, referred = (process_recording(recording, remote=r).station for r in (None, far))
    bias = np.median(np.abs(modes(alone) / modes(referred)) ** 2)
    shared = np.median(signal.coherence(recording.channels["hx"], far.channels["hx"])[1][1:64])
    assert shared < 0.99
    assert bias == pytest.approx(shared, abs=0.003)
    resistivity = 0.2 * referred.periods[:, None] * np.abs(modes(referred)) ** 2
    assert np.median(resistivity) == pytest.approx(100, rel=0.01)  # what the series was made of


@pytest.mark.parametrize("slope", [0, 1, 2])
def test_a_planted_tensor_comes_back_from_any_source_spectrum(slope):
    with warnings.catch_warnings(action="error"):
        assert_planted(station_of(fields(32768, slope=slope)))


def test_a_field_that_leads_has_a_positive_phase():
    """E = dB/dt is iω B in exp(+iωt), and Bz that lags by a sample is exp(-iω) Bx."""
    hx, hy = np.random.default_rng(0).normal(size=(2, 8192))
    channels = {"hx": hx, "hy": hy, "hz": np.roll(hx, 1), "ex": np.gradient(hy), "ey": -hx}
    station = process_recording(Recording(channels, 1)).station
    near = (station.periods > 8) & (station.periods < 60)
    omega = 2 * np.pi / station.periods[near]
    assert_allclose(station.impedance[near, 0, 1], 1j * np.sin(omega), rtol=0.02)
    assert_allclose(station.tipper[near, 0], np.exp(-1j * omega), atol=0.02)


def test_periods_follow_the_rate_and_offsets_and_drifts_do_nothing():
    rows = fields(32768, rate=0.5)
    rows += np.array([[2e4, -3e3, 4.5e4, 90, -70, 0, 0]]).T * np.linspace(1, 1.5, 32768)
    station = process_recording(local(rows, 0.5)).station
    assert_allclose(station.periods[:9], np.logspace(1, 2, 9))
    assert np.all(np.less(misfits(station, 200), (0.02, 0.01)))


@pytest.mark.parametrize(
    ("magnetic", "electric", "declination"), [(0, 45, 0), (0, 30, 0), (20, -30, 7), (0, 180, -12)]
)
def test_turned_sensors_give_true_north(magnetic, electric, declination):
    true_deg = magnetic + declination
    rows, _ = with_spikes(as_laid(ROWS, true_deg, true_deg + electric), 60)
    result = process_recording(local(rows), ProcessingOptions(magnetic, electric, declination))
    assert_planted(result.station)
    spectra = result.station.spectra[:8]
    implied = spectra[:, 2:, :2] @ np.linalg.inv(spectra[:, :2, :2])
    truth = planted(result.station.periods[:8])[0]
    assert np.all(np.abs(implied - truth).max(axis=(1, 2)) < 0.02 * np.abs(truth).max(axis=(1, 2)))


def test_the_igrf_needs_a_date_and_turns_the_result():
    pytest.importorskip("ppigrf")
    options, place = ProcessingOptions(declination="igrf"), {"position": (47.6, -122.3)}
    with pytest.raises(mtgis.UsageError, match="--start"):
        station_of(ROWS, options, **place)
    # The declination in Seattle was 15.2° east in 2024.
    recording = local(as_laid(ROWS, 15.2, 15.2), start_s=START_S)
    assert_planted(process_recording(recording, options, **place).station)


@pytest.mark.parametrize("channels", [(3, 4), (0, 1), (2,), range(5)])
def test_robust_weights_alone_withstand_some_spikes(channels):
    rows, _ = with_spikes(ROWS, 8, channels)
    assert_planted(station_of(rows, ProcessingOptions(find_peaks=False)))
    with pytest.raises(AssertionError):
        assert_planted(station_of(rows, PLAIN))


def test_a_glitch_in_all_channels_is_coherent_but_does_not_count():
    rows = ROWS.copy()
    rows[:5, [3000, 9000, 9700, 20000, 27000]] += 500 * np.diff(ROWS[:5]).std(axis=1)[:, None]
    assert_planted(station_of(rows))


def test_spikes_in_every_window_are_found():
    rows, places = with_spikes(ROWS, 200, range(5), size=30)
    with pytest.warns(mtgis.MtgisNotice, match=r"unmarked peaks are bridged: \d+ in hx"):
        result = process_recording(local(rows))
    assert_planted(result.station)
    found = stretches.samples_of(stretches.joined(*result.faults.found.values()))
    assert set(found) <= set(places)
    assert len(found) > 190


def test_a_natural_impulse_the_edge_of_a_gap_and_coarse_rounding_are_no_peaks():
    rows = ROWS.copy()
    rows[:, 9000:11400] = np.nan
    rows[[1, 3], 5000] += 40 * np.diff(ROWS[[1, 3]]).std(axis=1)
    step = 4 * np.diff(ROWS[2]).std()
    rows[2] = np.round(rows[2] / step) * step
    assert not any(map(len, process_recording(local(rows)).faults.found.values()))


def noisy_part(share):
    rows, count = ROWS.copy(), int(share * ROWS.shape[1])
    rows[3:5, :count] = 3 * fields(32768, seed=5)[3:5, :count]
    return rows, count


def test_coherence_weights_and_the_threshold_pass_over_incoherent_windows():
    rows, count = noisy_part(0.7)
    weighted = process_recording(local(rows), PLAIN).windows[0]
    clean, spoilt = weighted.starts >= count, weighted.starts + 1024 <= count
    assert weighted.weights[clean].min() > 0.9
    assert weighted.weights[spoilt].mean() < 0.3
    strict = process_recording(local(rows), replace(PLAIN, min_coherence=0.95))
    assert strict.windows[0].weights[spoilt].max() < 0.1
    assert misfits(strict.station, 30)[0] < 0.02
    with pytest.raises(mtgis.DataError, match=r"reach --min-coherence 0\.999"):
        process_recording(
            local(fields(4096, noise=1), names=("hx", "hy", "ex", "ey")),
            ProcessingOptions(min_coherence=0.999),
        )


def test_a_remote_removes_the_bias_of_magnetic_noise():
    """With a quarter of the signal's power as noise, least squares gives Z / 1.25."""
    rows = fields(65536, magnetic_noise=0.5, source=np.eye(2))
    for far, expected in ((None, 0.8), (remote(rows), 1)):
        station = station_of(rows, remote=far)
        truth = planted(station.periods[:10])[0]
        gain = (station.impedance[:10] / truth)[:, [0, 1], [1, 0]].real.mean()
        assert gain == pytest.approx(expected, abs=0.02)


def test_a_remote_is_aligned_by_its_start():
    rows = fields(32768, magnetic_noise=0.2)
    early = remote(rows[:, :30000], start_s=START_S - 700)
    with pytest.warns(mtgis.MtgisNotice, match="overlaps only samples 0 to 29299"):
        found = process_recording(local(rows[:, 700:], start_s=START_S), remote=early).station
    cut = rows[:, 700:30000]
    assert_allclose(found.impedance[:8], station_of(cut, remote=remote(cut)).impedance[:8], 1e-3)
    with pytest.warns(mtgis.MtgisWarning, match="far: hx is hardly coherent.*start right"):
        station_of(rows[:, 3000:], remote=remote(rows))


@pytest.mark.parametrize(
    "case",
    [
        {"noise": 0.05},
        {"noise": 0.5, "source": [[1, 0], [0.9, 0.3]]},
        {"magnetic_noise": 0.2},
        {"spikes": 40},
        {"azimuth": 30},
    ],
    ids=str,
)
def test_errors_cover_the_truth_as_often_as_they_claim(case):
    """Of 4,000 partly correlated values, 68.3 % and 95.4 % are expected within 1 and 2 errors."""
    case, found = dict(case), []
    spikes, azimuth = case.pop("spikes", 0), case.pop("azimuth", 0)
    for seed in range(20):
        rows = as_laid(with_spikes(fields(16384, seed, **case), spikes)[0], azimuth, 2 * azimuth)
        far = remote(rows) if "magnetic_noise" in case else None
        found.append(deviations(station_of(rows, ProcessingOptions(azimuth, azimuth), remote=far)))
    sizes = np.abs(np.concatenate(found))
    sizes = sizes[np.isfinite(sizes)]
    assert len(sizes) > 3500
    assert np.mean(sizes < 1) == pytest.approx(0.683, abs=0.04)
    assert np.mean(sizes < 2) == pytest.approx(0.954, abs=0.03)


def test_decimation_keeps_the_bands_and_folds_nothing_into_them():
    time = np.arange(4096)
    kept, folded = halved(np.cos(2 * np.pi * np.outer([0.14, 0.36], time)))[:, 20:-20]
    assert_allclose(kept, np.cos(2 * np.pi * 0.14 * time[::2])[20:-20], atol=1e-4)
    assert np.abs(folded).max() < 1e-5
    # A strong tone at 0.49 Hz would fold to 100 s.
    rows = ROWS.copy()
    rows[[1, 3]] += 100 * np.diff(ROWS[1]).std() * np.cos(2 * np.pi * 0.49 * np.arange(32768))
    assert_planted(station_of(rows, PLAIN))


def test_marked_peaks_are_bridged_and_disturbances_restart_the_windows():
    rows = ROWS.copy()
    rows[:, 3000:3004] = rows[:, 10000:10501] = 1e6
    marks = [Mark(3000, 3003), Mark(10000, 10500, is_peak=False), Mark(20000, 20000, False)]
    result = process_recording(local(rows), PLAIN, marks=marks)
    assert_planted(result.station)
    for decimation, starts, _ in result.windows:
        over = [((starts <= at) & (at < starts + 1024 * decimation)).any() for at in (3001, 20000)]
        assert over == [decimation >= 4, False]
        assert -(-10501 // decimation) * decimation in starts
    assert [level.decimation for level in result.windows] == [1, 2, 4, 8]
    assert 3004 in result.windows[0].starts


def test_a_bridge_is_the_mean_of_its_edges_and_follows_a_line():
    values = np.array([9.0, 1, 99, 5, 6, 7, 99, 99, 99, 11, 12, 99])
    stretches.bridge(values, np.array([[2, 3], [6, 9], [11, 12]]))
    assert_allclose(values, [9, 1, 3, 5, 6, 7, 8, 9, 10, 11, 12, 12])


def test_gaps_are_left_out_and_the_recording_is_untouched():
    rows = ROWS.copy()
    rows[3, 5000:8000] = rows[0, ::900] = np.nan
    before = rows.copy()
    with pytest.warns(mtgis.MtgisNotice, match="the longest is samples 5000 to 7999"):
        result = process_recording(local(rows))
    assert_planted(result.station)
    for decimation, starts, _ in result.windows:
        assert np.all((starts + 1024 * decimation <= 5000 + decimation) | (starts >= 8000))
    assert_array_equal(rows, before)


def test_the_smallest_error_wins():
    """Stretches of 2,700 samples hold four short windows, but only one twice as long."""
    marks = [Mark(at, at + 9, False) for at in range(2700, 32768, 2710)]
    assert np.all(process_recording(local(ROWS), marks=marks).decimations[:9] == 1)
    peaks = [Mark(at, at + 1) for at in range(8000, 32760, 1000)]
    result = process_recording(local(ROWS), marks=peaks)
    # These peaks end every window of the full rate after the first quarter, and are bridged below.
    assert result.decimations[0] == 1
    assert np.all(result.decimations[3:] > 1)


def test_spectra_and_coherences_are_those_of_welchs_method():
    rows = fields(65536, noise=0.5, slope=0)
    result = process_recording(local(rows), PLAIN)
    for row in (0, 3):
        frequency = 1 / result.station.periods[row]
        at, cross = signal.csd(rows[None, :5], rows[:5, None], nperseg=1024)
        welch = cross[..., np.abs(np.log10(at[1:] / frequency)).argsort()[:30] + 1].mean(axis=-1)
        power = np.sqrt(welch.diagonal().real)
        assert_allclose(
            result.spectra[row] / np.outer(power, power), welch / np.outer(power, power), atol=0.08
        )
        pair = np.abs(welch[3, 1]) / power[3] / power[1]
        both = (
            np.sqrt((welch[3, :2] @ np.linalg.solve(welch[:2, :2], welch[:2, 3])).real) / power[3]
        )
        assert result.coherences["ex", "hy"][row] == pytest.approx(pair, abs=0.03)
        assert result.coherences["ex",][row] == pytest.approx(both, abs=0.03)


def test_what_was_not_recorded_stays_missing():
    tensor = process_recording(local(ROWS, names=("hx", "hy", "ex", "ey"))).station
    arrows = process_recording(local(ROWS, names=("hx", "hy", "hz"))).station
    assert np.isnan(tensor.tipper).all()
    assert np.isnan(arrows.impedance).all()
    assert misfits(tensor)[0] < 0.02
    assert misfits(arrows)[1] < 0.01


@pytest.mark.parametrize("azimuth", [0, 30, 45, 90])
@pytest.mark.parametrize("reversed_", ["ex", "ey", "hx", "hy", "ex,ey", "hx,hy"])
def test_reversed_channels_are_named_with_their_option(reversed_, azimuth):
    rows = ROWS[:5, :4096].copy()
    rows[3:] = directions(azimuth) @ rows[3:]
    rows[[("hx", "hy", "hz", "ex", "ey").index(name) for name in reversed_.split(",")]] *= -1
    option = ",".join(f"{name}=-1" for name in reversed_.split(","))
    with pytest.warns(mtgis.MtgisWarning, match=f"wrong quadrants.*--scale {option}(?!,)"):
        station_of(rows, ProcessingOptions(e_azimuth_deg=azimuth))


def edited(row, value, where=slice(None)):
    rows = ROWS[:, :8192].copy()
    rows[row, where] = value
    return rows


@pytest.mark.parametrize(
    ("rows", "more", "message"),
    [
        (ROWS[:, :2047], {}, "too short: it has 2047 samples, where 3 windows of 1024 need 2048"),
        (edited(3, np.nan, slice(0, None, 20)), {}, "too short: 410 marks.*0 whole windows"),
        (ROWS, {"marks": [Mark(1000, 32000)]}, "too short.* leave 1767 samples"),
        (edited(4, 3.5), {}, "ey is dead: it is always 3.5"),
        (edited(2, np.nan), {}, "hz is dead: it has no value; to go on without, call it 'skip'"),
        (edited(1, 2 * ROWS[0, :8192]), {}, "hx and hy.* are not independent"),
        (ROWS, {"remote": remote(edited(6, 0))}, "far: hy is dead"),
        (ROWS, {"remote": remote(ROWS, start_s=5)}, "cannot be aligned: give --start"),
    ],
)
def test_unusable_recordings(rows, more, message):
    with pytest.raises(mtgis.DataError, match=message):
        station_of(rows, **more)


def test_a_remote_that_does_not_overlap():
    message = "far: the remote runs from 2024-06-01 14:30:00 .* not overlap .* 2024-05-31 23:36:07"
    with pytest.raises(mtgis.DataError, match=message):
        process_recording(
            local(ROWS, start_s=START_S), remote=remote(ROWS, start_s=START_S + 86400)
        )


def test_a_channel_that_dies_or_is_noise_is_named():
    rows = ROWS.copy()
    rows[3, 28000:] = 0
    with pytest.warns(mtgis.MtgisWarning, match="ex is dead in samples 28000 to 32767"):
        assert_planted(station_of(rows))
    rows[3] = fields(32768, seed=9)[3]
    with pytest.warns(mtgis.MtgisWarning, match="ex is hardly coherent"):
        station_of(rows, ProcessingOptions(e_azimuth_deg=30))
