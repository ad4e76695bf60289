"""Long recordings, remotes at other rates, folders of stations, and what is left out."""

import numpy as np
import pytest
from matplotlib.text import Text
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

import mtgis
from mtgis import ProcessingOptions, process_recording

from support import loggers
from support.loggers import START_S, half_space
from support.recordings import as_text, deviations, fields, local, misfits, remote, with_spikes


def resistivity(station):
    return mtgis.apparent_resistivity(station.impedance[:, 0, 1], station.periods)


def test_parts_and_batches_give_the_same_with_honest_errors(monkeypatch):
    rows, _ = with_spikes(fields(60000, noise=0.2), 30)
    rows[:, 8000:8400] = np.nan
    whole = process_recording(local(rows), ProcessingOptions(window=256))
    for module in ("fields", "windows"):
        monkeypatch.setattr(f"mtgis.timeseries.{module}.PART", 8192)
    monkeypatch.setattr("mtgis.timeseries.fields._MARGIN", 1024)
    monkeypatch.setattr("mtgis.timeseries.decimations._BATCH_SAMPLES", 1)
    parts = process_recording(local(rows), ProcessingOptions(window=256))
    assert np.array_equal(parts.faults.gaps, [[8000, 8400]])
    assert all(
        np.array_equal(parts.faults.found[name], whole.faults.found[name]) for name in ("ex", "ey")
    )
    a, b = parts.station, whole.station
    assert np.nanmedian(abs(a.impedance - b.impedance) / b.impedance_error) < 0.5
    assert np.nanmedian(a.impedance_error / b.impedance_error) == approx(1, 0.1)
    assert np.nanmean(abs(deviations(a)) < 2) > 0.9


def test_long_text_is_read_in_parts_with_its_lines_and_times(write, monkeypatch):
    rows = fields(3000)[:5].round(6)
    lines = [
        f"{2 * n} {line}" for n, line in enumerate(as_text(rows).splitlines()) if not 900 <= n < 950
    ]
    monkeypatch.setattr("mtgis.timeseries.text_series._PART_BYTES", 20_000)
    rows[:, 900:950] = np.nan
    for encoding in ("utf-8", "utf-16"):
        found = mtgis.read_recording(
            write("a.txt", "\r\n".join(["time hx hy hz ex ey", *lines, ""]), encoding)
        )
        assert_allclose(list(found.channels.values()), rows)
    lines[2500] = lines[2499]
    with pytest.raises(mtgis.DataError, match="line 2502: the time repeats"):
        mtgis.read_recording(write("a.txt", "\n".join(["time hx hy hz ex ey", *lines, ""])))


@pytest.mark.parametrize("ratio", [4, 2.5, 1 / 8])
def test_a_remote_at_another_rate_removes_the_bias(ratio):
    rows = fields(65536, magnetic_noise=0.3)
    far = signal.resample(rows, round(65536 * ratio), axis=1)
    result = process_recording(local(rows, start_s=0.0), remote=remote(far, ratio, start_s=0.0))
    alone, held = (
        process_recording(local(rows)).station,
        (result.station.periods > 4.2 / ratio) & (result.station.periods < 100),
    )
    gains = abs(result.station.impedance[held] / alone.impedance[held])[:, [0, 1], [1, 0]]
    assert np.median(gains) > 1.08
    assert np.nanmean(abs(deviations(result.station)[held]) < 2) > 0.85
    fast = result.station.periods < 4 / ratio
    assert_allclose(result.station.impedance[fast], alone.impedance[fast], 0.05, 0.05)


def test_a_folder_of_stations_with_their_remotes_and_a_bad_one(command, tmp_path):
    truth, random = {k: 10 * v for k, v in half_space(12000, 1).items()}, np.random.default_rng(2)
    for name, first, end in (("A", 0, 9000), ("B", 0, 12000), ("C", 7000, 12000), ("D", 0, 300)):
        own = {key: values[first:end] for key, values in truth.items()}
        own |= {key: own[key] + random.normal(0, 8, end - first) for key in ("hx", "hy")}
        loggers.lemi(tmp_path / f"survey/{name}/1.TXT", own, START_S + first, ord(name) - 60)
    outcome = command("process", "survey", "-o", "edi", "--workers=2")
    assert outcome.status == 0 and "1.TXT: the series is too short" in outcome.err
    assert all(f"{a}: the remote is {b}" in outcome.err for a, b in ("AB", "BA", "CB"))
    survey = mtgis.read_survey(tmp_path / "edi")
    assert list(survey.names) == ["A", "B", "C"]
    assert [np.median(resistivity(each)[:5]) for each in survey] == approx([100] * 3, 0.08)
    command("process", "survey", "-o", "edi", "--remote=A=none, B=C", "--workers=1")
    alone = resistivity(mtgis.read_survey(tmp_path / "edi/A.edi")[0])[0]
    signal_power = 10**2 * 4.2  # at 4.2 s, beside noise of 8²
    assert alone == approx(100 * (signal_power / (signal_power + 8**2)) ** 2, 0.08)
    assert "Remote, in its own axes: 1.TXT" in (tmp_path / "edi/B.edi").read_text()
    assert "choose one with --station" in command("process", "survey", "-o", "x.edi").err


def test_pure_noise_is_left_out_and_said():
    own, random = half_space(30000, 1), np.random.default_rng(4)
    smooth = signal.butter(8, 1 / 25, fs=1, output="sos")
    own = {
        name: signal.sosfilt(smooth, values) + random.normal(0, 0.03, 30000)
        for name, values in own.items()
    }
    with pytest.warns(mtgis.MtgisWarning, match="no more coherent with B than chance at 4.22 s"):
        station = process_recording(mtgis.Recording(own, 1)).station
    assert 10 < station.periods[0] < 20
    assert (
        process_recording(
            mtgis.Recording(own, 1), ProcessingOptions(keep_incoherent=True)
        ).station.periods[0]
        < 5
    )
    figure = mtgis.station_figure(mtgis.Survey([station]), panels="coherence")
    assert "Bivariate coherence" in [text.get_text() for text in figure.findobj(Text)]
    assert figure.axes[0].lines[0].get_ydata()[4] > 0.99


def test_a_near_source_is_named():
    own = half_space(20000, 1)
    own |= {"ex": 30 * own["hy"] + own["ex"] / 20, "ey": 40 * own["hx"] + own["ey"] / 20}
    with pytest.warns(mtgis.MtgisWarning, match="mark of a near source"):
        process_recording(mtgis.Recording(own, 1))


def test_windows_are_chosen_by_their_energy():
    """Magnetic noise of 1.5² is there throughout. It takes 2.25 / 66.25 off the strong third."""
    rows = fields(60000, slope=0)
    rows[:, 40000:] *= 8
    rows[:2] += np.random.default_rng(1).normal(0, 1.5 * rows[0, :40000].std(), (2, 60000))
    chosen = process_recording(
        local(rows), ProcessingOptions(energy_band_s=(10, 100), energy_percent=(72, 100))
    )
    assert chosen.windows[0].starts.min() > 39000
    plain = process_recording(local(rows))
    assert misfits(chosen.station, 30)[0] < misfits(plain.station, 30)[0] / 1.3


@pytest.mark.parametrize("value", [99999, -9999, 88888])
def test_a_row_of_nines_is_a_gap(write, value):
    rows = fields(400)[:5]
    rows[:3, 100:110] = value
    with pytest.warns(mtgis.MtgisNotice, match=f"{value} is taken for a gap"):
        found = mtgis.read_recording(write("a.txt", as_text(rows)), "hx,hy,hz,ex,ey", 1)
    assert np.isnan(found.channels["hy"]).sum() == 10


def test_a_time_in_six_columns_gives_rate_start_and_gaps(write):
    rows = [
        f"2024 05 31 12 {n // 60} {n % 60} {n} {-n} 1.5 N\n" for n in range(200) if not 50 <= n < 80
    ]
    found = mtgis.read_recording(write("a.txt", "".join(rows)), "time," * 6 + "hx,hy,hz,skip")
    assert (found.start_s, found.rate_hz, np.isnan(found.channels["hx"]).sum()) == (START_S, 1, 30)
