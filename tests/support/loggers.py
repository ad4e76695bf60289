"""A synthetic half-space, written as the loggers write. No code of mtgis is used."""

import json
import struct
from datetime import UTC, datetime, timedelta

import numpy as np

#: 2024-05-31 12:00 UTC, when GPS time was 18 s ahead.
START_S, LEAP_S = 1717156800, 18
NAMES = ("hx", "hy", "hz", "ex", "ey")
PLACE, TIPPER = (50.1, 11.8), (0.25, -0.1)


def coil(frequencies, gain=800):
    """Return the mV for 1 nT of an induction coil with its corner at 4 Hz."""
    return gain * 1j * frequencies / (4 + 1j * frequencies)


def half_space(count, rate, seed=0, magnetic=np.ones_like, azimuths=(0, 90, 0, 90)):
    """Return the channels over 100 ohm m, with B through a response, and with 1 % of noise in E."""
    random, f = np.random.default_rng(seed), np.fft.rfftfreq(count, 1 / rate).clip(rate / count)
    bx, by, *noise = np.fft.rfft(random.normal(size=(4, count))) / np.sqrt(f / rate)
    z = np.sqrt(500j * f)
    pairs = (
        (bx * magnetic(f), by * magnetic(f)),
        (z * (by + noise[0] / 100), z * (noise[1] / 100 - bx)),
    )
    hx, hy, ex, ey = (
        pairs[n // 2][0] * np.cos(angle) + pairs[n // 2][1] * np.sin(angle)
        for n, angle in enumerate(np.radians(azimuths))
    )
    hz = (TIPPER[0] * bx + TIPPER[1] * by) * magnetic(f)
    return dict(zip(NAMES, np.fft.irfft([hx, hy, hz, ex, ey], count), strict=True))


def times(count, rate, start=START_S):
    return [datetime.fromtimestamp(start, UTC) + timedelta(seconds=n / rate) for n in range(count)]


def saved(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def coil_table(path, frequencies, gain=800):
    """As Metronix writes it: divided by the frequency, in volts, for both settings."""
    values = coil(frequencies, gain) / frequencies / 1000
    rows = [
        f"{f:+.4E}  {abs(v):.4E}  {np.angle(v, deg=True):+.4E}"
        for f, v in zip(frequencies, values, strict=True)
    ]
    wrong = [row.replace("E-0", "E+0") for row in rows[-4:]]
    heading = ["FREQUENCY MAGNITUDE PHASE", "Hz V/(nT*Hz) deg"]
    return saved(
        path, "\n".join([*heading, "Chopper Off", *wrong, "", *heading, "Chopper On", *rows, ""])
    )


def lemi(path, fields, start=START_S, minutes=6):
    rows = (
        f"{time:%Y %m %d %H %M %S} {x + 20000:.3f} {y:.3f} {z + 44000:.3f} 21.5 22.0 "
        f"{a:.3f} {b:.3f} 0.000 0.000 12.9 512.0 50{minutes:08.5f} N 01148.00000 E 12 2 0\r\n"
        for time, x, y, z, a, b in zip(
            times(len(fields["hx"]), 1, start), *fields.values(), strict=True
        )
    )
    return saved(path, "".join(rows))


def iaga(path, fields, rate, letters="XYZ", baseline=""):
    header = {
        "Format": "IAGA-2002",
        "IAGA CODE": "SYN",
        "Geodetic Latitude": 50.1,
        "Geodetic Longitude": 11.8,
    }
    lines = [
        f" {key:<23}{value!s:<45}|" for key, value in (header | {"# DECBAS": baseline}).items()
    ]
    lines.append(
        "DATE       TIME         DOY     "
        + "".join(f"SYN{each}      " for each in letters + "F")
        + "|"
    )
    x, y, z = fields["hx"] + 20000, fields["hy"], fields["hz"] + 44000
    if letters == "HDZ":
        x, y = np.hypot(x, y), 60 * np.degrees(np.arctan2(y, x))
    rows = zip(times(len(x), rate), x, y, z, strict=True)
    lines += [
        f"{t:%Y-%m-%d %H:%M:%S}.000 152  {a:10.3f} {b:10.5f} {c:10.3f}  88888.00"
        for t, a, b, c in rows
    ]
    return saved(path, "\n".join([*lines, ""]))


def ats(folder, fields, rate, start=START_S, azimuths=(0, 90, 0, 90)):
    """The dipoles are 60 m, and the coils have the numbers 26 to 28."""
    angles = dict(zip(("hx", "hy", "ex", "ey"), np.radians(azimuths), strict=True))
    for number, (name, values) in enumerate(fields.items()):
        values = values * (0.06 if name[0] == "e" else 1)
        lsb, header = abs(values).max() / 2e9, bytearray(1024)
        struct.pack_into("<HhIfId", header, 0, 1024, 80, len(values), rate, start, lsb)
        struct.pack_into(
            "<B2s6sh", header, 37, 1, name.capitalize().encode(), b"MFS06", 26 + number
        )
        way = 30 * np.array([np.cos(angles.get(name, 0)), np.sin(angles.get(name, 0)), 0])
        struct.pack_into("<6f", header, 48, *-way, *way)
        struct.pack_into("<3i", header, 96, *(round(3.6e6 * each) for each in PLACE), 51200)
        content = bytes(header) + np.round(values / lsb).astype("<i4").tobytes()
        saved(folder / f"084_V01_C0{number}_R001_T{name.capitalize()}_BL_{rate}H.ats", content)
    return folder


def atss(folder, fields, rate):
    frequencies = np.geomspace(0.1, 1000, 41)
    table = {
        "f": list(frequencies),
        "a": list(abs(coil(frequencies))),
        "p": list(np.angle(coil(frequencies), deg=True)),
    }
    for name, values in fields.items():
        path = saved(
            folder / f"084_ADU-08e_C00_T{name.capitalize()}_{rate}Hz.atss", values.tobytes()
        )
        facts = {
            "datetime": "2024-05-31T12:00:00",
            "latitude": PLACE[0],
            "longitude": PLACE[1],
            "elevation": 512,
        }
        facts |= {"angle": 90 * (name[1] == "y"), "units": "mV/km" if name[0] == "e" else "mV"}
        facts["sensor_calibration"] = table if name[0] == "h" else {"f": []}
        saved(path.with_suffix(".json"), json.dumps(facts))
    return folder


def phoenix(folder, fields, rate):
    """At 150 Hz in files of a minute; faster, in segments of a second in every ten."""
    tags = dict(zip(NAMES, ("H1", "H2", "H3", "E1", "E2"), strict=True))
    channels = [
        {"tag": tag, "lp": 10000, "length1": 50, "length2": 30, "serial": 53870}
        for tag in tags.values()
    ]
    facts = {"chconfig": {"chans": channels}, "layout": {"Station_Name": "P1"}}
    facts["channel_map"] = {
        "mapping": [{"idx": n, "tag": tag} for n, tag in enumerate(tags.values())]
    }
    facts["timing"] = {"gps_lat": PLACE[0], "gps_lon": PLACE[1], "gps_alt": 512}
    saved(folder / "recmeta.json", json.dumps(facts))
    for number, (name, values) in enumerate(fields.items()):
        volts, gps = (
            (values * (0.08 if name[0] == "e" else 1) / 1000).astype("<f4"),
            START_S + LEAP_S,
        )
        if rate == 150:
            parts = [
                each.tobytes()
                for each in np.split(volts, np.arange(59 * rate, len(volts), 60 * rate))
            ]
        else:
            bursts = enumerate(volts.reshape(-1, rate))
            parts = [
                b"".join(
                    struct.pack("<II24x", gps + 10 * n, rate) + each.tobytes() for n, each in bursts
                )
            ]
        for sequence, content in enumerate(parts, 1):
            header = bytearray(128)
            struct.pack_into("<BBH", header, 0, 2, 2, 128)
            struct.pack_into("<IBIH", header, 20, gps, number, sequence, 60)
            struct.pack_into("<Hb", header, 59, rate, 0)
            saved(
                folder / f"{number}/10128_A_{number}_{sequence:08X}.td_{rate}",
                bytes(header) + content,
            )
    return folder


def phoenix_coil(path):
    f = np.geomspace(1e-3, 1e4, 71)
    table = {
        "freq_Hz": list(f),
        "magnitude": list(abs(coil(f))),
        "phs_deg": list(np.angle(coil(f), deg=True)),
    }
    facts = {"file_type": "sensor calibration", "sensor_serial": "53870"}
    return saved(path, json.dumps(facts | {"cal_data": [{"tag": "H1", "chan_data": [table]}]}))


def zen(folder, fields, rate, lost=()):
    """Two blocks of junk come first."""
    week, second = divmod(START_S + LEAP_S - 315964800, 604800)
    for number, (name, values) in enumerate(fields.items()):
        records = (
            f"GPS Brd339 Logfile\nVersion = 3702\nBox number = 25\nChannel = {number}\n"
            f"A/D Rate = {rate}\nA/D Gain = 1\nLat = {np.radians(PLACE[0])}\n"
            f"Long = {np.radians(PLACE[1])}\nAlt = 512\nGpsWeek = {week}\n",
            "GPS Brd339/Brd357 Schedule Details\n"
            "Schedule.Date = 2024-05-31\nSchedule.Time = 12:00:16\n",
            "GPS Brd339/Brd357 Metadata Record\n LINE.NAME,z|RX.XYZ0=01:1|"
            f"CH.CMP={name.capitalize()}|"
            f"CH.NUMBER={2254 + number}|CH.LENGTH=90|CH.AZIMUTH={90 * (name[1] == 'y')}|",
        )
        counts = np.round(values * (0.09 if name[0] == "e" else 1) / 9.5367431640625e-7).astype(
            "<i4"
        )
        blocks = np.vstack([np.ones((2, rate), "<i4"), counts.reshape(-1, rate)])
        content = (
            b"".join(f"\n\n\n{text}".encode().ljust(511) + b"\0" for text in records) + b"\0" * 512
        )
        for n, block in enumerate(blocks, -2):
            stamp = struct.pack("<3i52x", 2**31 - 1, -(2**31), 1024 * (second + n))
            content += (stamp + block.tobytes()) * (n not in lost)
        saved(folder / f"z01_{name}.Z3D", content)
    return folder


def earth_data(folder, fields, rate):
    """Files of 100 s, in µV."""
    for name, values in fields.items():
        for n, part in enumerate(values.reshape(-1, 100 * rate) * (50 if name[0] == "e" else 1000)):
            start = datetime.fromtimestamp(START_S + 100 * n, UTC)
            path = folder / f"E7_{start:%y%m%d%H%M%S}.{name.replace('h', 'b').upper()}"
            saved(path, "".join(f"{value:.6e}\n" for value in part))
    return folder


def miniseed(folder, fields, rate):
    """Counts, with a StationXML file whose responses begin in T and V/m."""
    import obspy
    from obspy.core import inventory as kinds

    folder.mkdir(parents=True, exist_ok=True)
    start, channels = obspy.UTCDateTime(START_S), []
    for (name, values), code in zip(
        fields.items(), ("LFN", "LFE", "LFZ", "LQN", "LQE"), strict=True
    ):
        stats = {
            "network": "XX",
            "station": "M1",
            "channel": code,
            "sampling_rate": rate,
            "starttime": start,
        }
        obspy.Trace(np.round(values * 1e4).astype("i4"), stats).write(
            str(folder / f"{code}.mseed"), "MSEED"
        )
        unit, gain = ("T", 1e13) if name[0] == "h" else ("V/M", 1e10)
        stage = kinds.PolesZerosResponseStage(
            1, gain, 0.1, unit, "COUNTS", "LAPLACE (RADIANS/SECOND)", 0.1, [], []
        )
        response = kinds.Response(
            instrument_sensitivity=kinds.InstrumentSensitivity(gain, 0.1, unit, "COUNTS"),
            response_stages=[stage],
        )
        channels.append(
            kinds.Channel(
                code, "", *PLACE, 512, 0, azimuth=90 * (code[2] == "E"), response=response
            )
        )
    network = kinds.Network("XX", [kinds.Station("M1", *PLACE, 512, channels=channels)])
    kinds.Inventory([network]).write(str(folder.parent / "stations.xml"), "STATIONXML")
    return folder


def mth5(path, fields, rate, station="H1"):
    """Counts of a thousandth, behind a low pass at the rate in B."""
    from mt_metadata.timeseries import AppliedFilter, Electric, Magnetic
    from mt_metadata.timeseries.filters import CoefficientFilter, PoleZeroFilter
    from mth5.mth5 import MTH5

    corner = 2 * np.pi * rate
    filters = {
        "h": PoleZeroFilter(
            name="b",
            poles=[-corner],
            zeros=[],
            normalization_factor=1000 * corner,
            units_in="nanoTesla",
            units_out="digital counts",
        ),
        "e": CoefficientFilter(
            name="e", gain=1000, units_in="milliVolt per kilometer", units_out="digital counts"
        ),
    }
    with MTH5() as archive:
        archive.open_mth5(path, "w")
        survey = archive.add_survey("s")
        for each in filters.values():
            survey.filters_group.add_filter(each)
        group = archive.add_station(station, survey="s")
        group.metadata.location.latitude, group.metadata.location.longitude = PLACE
        group.write_metadata()
        run = group.add_run("a")
        for name, values in fields.items():
            kind = Magnetic if name[0] == "h" else Electric
            facts = kind(
                component=name,
                sample_rate=rate,
                units="digital counts",
                measurement_azimuth=90 * (name[1] == "y"),
            )
            facts.time_period.start = times(1, rate)[0].isoformat()
            facts.time_period.end = (
                times(1, rate)[0] + timedelta(seconds=(len(values) - 1) / rate)
            ).isoformat()
            facts.add_filter(AppliedFilter(name=filters[name[0]].name, applied=True, stage=1))
            run.add_channel(
                name,
                kind.__name__.lower(),
                np.round(1000 * values).astype("i4"),
                channel_metadata=facts,
            )
        run.update_metadata()
        group.update_metadata()
        survey.update_metadata()
    return path
