"""Small survey files in each format, written without the writers of mtgis."""

import numpy as np

from support.earths import TRUTH, directions, measured

ELEMENTS = {"XX": (0, 0), "XY": (0, 1), "YX": (1, 0), "YY": (1, 1)}
ONE_OHM = 795.774715  # in (mV/km)/nT


def block(heading, values):
    return f">{heading} //{len(values)}\n" + " ".join(f"{value:.8E}" for value in values) + "\n"


def edi_header(site=TRUTH, position=None, head="", layout="", magnetic=(0, 90), electric=None):
    if position is None:
        position = f"LAT={site.latitude}\nLONG={site.longitude}"
    (ex_north, ex_east), (ey_north, ey_east) = 50 * directions(*electric or magnetic)
    return f""">HEAD
DATAID="{site.name}"
{position}
{head}
>INFO
>=DEFINEMEAS
{layout}
>HMEAS ID=11.001 CHTYPE=HX X=0 Y=0 AZM={magnetic[0]}
>HMEAS ID=12.001 CHTYPE=HY X=0 Y=0 AZM={magnetic[1]}
>HMEAS ID=13.001 CHTYPE=HZ X=0 Y=0 AZM=0
>EMEAS ID=14.001 CHTYPE=EX X={-ex_north:f} Y={-ex_east:f} X2={ex_north:f} Y2={ex_east:f}
>EMEAS ID=15.001 CHTYPE=EY X={-ey_north:f} Y={-ey_east:f} X2={ey_north:f} Y2={ey_east:f}
"""


def edi_blocks(site=TRUTH, impedance=None, tipper=None):
    """Return the data blocks by name."""
    impedance = site.impedance if impedance is None else impedance
    tipper = site.tipper if tipper is None else tipper
    blocks = {"FREQ": 1 / site.periods}
    for name, (row, column) in ELEMENTS.items():
        blocks[f"Z{name}R"] = impedance[:, row, column].real
        blocks[f"Z{name}I"] = impedance[:, row, column].imag
        blocks[f"Z{name}.VAR"] = site.impedance_error[:, row, column] ** 2
    for column, name in enumerate("XY"):
        blocks[f"T{name}R.EXP"] = tipper[:, column].real
        blocks[f"T{name}I.EXP"] = tipper[:, column].imag
        blocks[f"T{name}VAR.EXP"] = site.tipper_error[:, column] ** 2
    return {name: values.copy() for name, values in blocks.items()}


def edi_section(blocks, option="", name=""):
    text = "".join(
        block(f"{key} {option * key.startswith(('Z', 'T'))}", np.broadcast_to(values, count))
        for count in [len(blocks["FREQ"])]
        for key, values in blocks.items()
    )
    return f'>=MTSECT\nSECTID="{name}"\n{text}'


def edi(site=TRUTH, blocks=None, option="", **header):
    blocks = edi_blocks(site) if blocks is None else blocks
    return edi_header(site, **header) + edi_section(blocks, option) + ">END\n"


def edi_in(frame_deg, stated_deg=None, site=TRUTH, **header):
    """Return an EDI file whose values are in one frame, and whose ZROT may state another."""
    blocks = edi_blocks(site, *measured(site, (frame_deg,)))
    return edi(site, blocks | {"ZROT": frame_deg if stated_deg is None else stated_deg}, **header)


def spectra_edi(site=TRUTH, rotation=0, local_noise=0.0, order=range(7), count="// 49"):
    """Return the spectra of Hx, Hy, Hz, Ex, Ey and a remote pair, stored in the given order."""
    order = list(order)
    text = edi_header(site) + ">HMEAS ID=16.001 CHTYPE=HX\n>HMEAS ID=17.001 CHTYPE=HY\n"
    text += f">=SPECTRASECT\nNCHAN={len(order)}\nNFREQ={len(site.periods)}\n//{len(order)}\n"
    text += "".join(f"{11 + channel}.001\n" for channel in order)
    source = np.array([[2, 0.3 + 0.4j], [0.3 - 0.4j, 1]])
    for period, impedance, tipper in zip(site.periods, *measured(site, (rotation,)), strict=True):
        response = np.vstack([np.eye(2), tipper, impedance, [[1, 0.1], [0.05j, 0.9]]])
        noise = np.diag([local_noise, local_noise, 0.01, 0.1, 0.1, 0.2, 0.2])
        matrix = (response @ source @ response.conj().T + noise)[np.ix_(order, order)]
        packed = np.tril(matrix.real) - np.triu(matrix.imag, 1)
        text += f">SPECTRA FREQ={1 / period} ROTSPEC={rotation} AVGT=100 {count}\n"
        text += "".join(" ".join(f"{value:.9E}" for value in row) + "\n" for row in packed)
    return text + ">END\n"


def emtf_xml(site=TRUTH, magnetic=(0, 90), electric=None, orthogonal=None, sign="+", extra=""):
    """With `orthogonal`, the values are at that angle, whatever the channels' azimuths are."""
    frame = (magnetic, electric) if orthogonal is None else ((orthogonal,), None)
    impedances, tippers = measured(site, *frame)
    flip = -1 if sign.startswith("-") else 1

    def values(names, numbers):
        return "".join(
            f'<value name="{name}">{v.real:.8e} {flip * v.imag:.8e}</value>\n'
            if np.iscomplexobj(v)
            else f'<value name="{name}">{v:.8e}</value>\n'
            for name, v in zip(names.split(), numbers.ravel(), strict=True)
        )

    periods = "".join(
        f'<Period value="{period}" units="secs">\n'
        f'<Z units="[mV/km]/[nT]">{values("Zxx Zxy Zyx Zyy", impedances[row])}</Z>\n'
        f"<Z.VAR>{values('Zxx Zxy Zyx Zyy', site.impedance_error[row] ** 2)}</Z.VAR>\n"
        f"<T>{values('Tx Ty', tippers[row])}</T>\n"
        f"<T.VAR>{values('Tx Ty', site.tipper_error[row] ** 2)}</T.VAR>\n</Period>\n"
        for row, period in enumerate(site.periods)
    )
    orientation = (
        "<Orientation>sitelayout</Orientation>"
        if orthogonal is None
        else f'<Orientation angle_to_geographic_north="{orthogonal}">orthogonal</Orientation>'
    )
    electric = electric or magnetic
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<EM_TF>{extra}
<Site><Id>{site.name}</Id><Location datum="WGS84">
<Latitude>{site.latitude}</Latitude><Longitude>{site.longitude}</Longitude>
<Elevation units="meters">412</Elevation><Declination epoch="1995">17.0</Declination></Location>
{orientation}</Site>
<ProcessingInfo><SignConvention>exp({sign} i\\omega t)</SignConvention></ProcessingInfo>
<SiteLayout><InputChannels>
<Magnetic name="Hx" orientation="{magnetic[0]}"/><Magnetic name="Hy" orientation="{magnetic[1]}"/>
</InputChannels><OutputChannels>
<Electric name="Ex" orientation="{electric[0]}"/><Electric name="Ey" orientation="{electric[1]}"/>
</OutputChannels></SiteLayout>
<Data count="{len(site.periods)}">
{periods}</Data>
</EM_TF>
"""


def z_file(site=TRUTH, magnetic=(0, 90), electric=None, declination=0):
    """The azimuths are true ones; the file holds them less the declination."""
    azimuths = np.array([*magnetic, 0, *(electric or magnetic)]) - declination
    text = f"""Robust Single Site
station    :{site.name}
coordinate {site.latitude} {site.longitude % 360} declination {declination}
number of channels   5   number of frequencies  {len(site.periods)}
 orientations and tilts of each channel
"""
    for number, channel in enumerate(("Hx", "Hy", "Hz", "Ex", "Ey")):
        text += f"  {number + 1} {azimuths[number]:.2f} 0.00 ABC  {channel}\n"
    impedances, tippers = measured(site, magnetic, electric)
    for row, period in enumerate(site.periods):
        text += f"period : {period} decimation level 1 freq. band from 25 to 30\n"
        text += "number of data point 900 sampling freq. 1.0 Hz\n Transfer Functions\n"
        for pair in (tippers[row], *impedances[row]):
            text += " ".join(f"{value.real:.8E} {value.imag:.8E}" for value in pair) + "\n"
        hz, e = site.tipper_error[row, 0] ** 2 / 4, site.impedance_error[row, 0, 0] ** 2 / 4
        text += " Inverse Coherent Signal Power Matrix\n 4.0 0.0\n 0.0 0.0 4.0 0.0\n"
        text += f" Residual Covariance\n {hz} 0.0\n 0.0 0.0 {e} 0.0\n 0.0 0.0 0.0 0.0 {e} 0.0\n"
    return text


def j_file(site=TRUTH, azimuth=0, unit=1.0, kinds="ZTR", as_frequencies=False):
    """`unit` is the size of the impedances' unit in (mV/km)/nT."""
    impedance, tipper = measured(site, (azimuth,))
    first = -1 / site.periods if as_frequencies else site.periods
    tables = {}
    for name, (row, column) in ELEMENTS.items():
        z, error = impedance[:, row, column], site.impedance_error[:, row, column]
        tables[f"Z{name} S.I."] = (z.real / unit, z.imag / unit, error / unit, 1)
        rho, phase = 0.2 * site.periods * abs(z) ** 2, np.angle(z, deg=True)
        tables[f"R{name}"] = (rho, phase, rho * 1.1, rho / 1.1, phase + 2, phase - 2, 1, 1)
    for column, name in enumerate("XY"):
        t = tipper[:, column]
        tables[f"TZ{name}"] = (t.real, t.imag, site.tipper_error[:, column], 1)
    text = f"# synthetic\n>LATITUDE  = {site.latitude}\n>LONGITUDE = {site.longitude}\n"
    text += f">ELEVATION = -999\n>AZIMUTH   = {azimuth}\n{site.name}\n"
    for heading, columns in tables.items():
        if heading[0] in kinds:
            rows = np.column_stack(np.broadcast_arrays(first, *columns))
            text += f"{heading}\n{len(rows)}\n"
            text += "".join(" ".join(f"{value:.8e}" for value in row) + "\n" for row in rows)
    return text


def modem(*sites, rotation=0, unit="[mV/km]/[nT]", sign="+", row_azimuth=None):
    sites = sites or (TRUTH,)
    size = {"[mV/km]/[nT]": 1, "[V/m]/[T]": 1e-3, "Ohm": ONE_OHM}[unit]
    angle = rotation + (row_azimuth or 0)
    ending = "" if row_azimuth is None else f" {row_azimuth} {row_azimuth + 90}" * 2
    text = ""
    for index, (kind, names, scale) in enumerate(
        (("Full_Impedance", "ZXX ZXY ZYX ZYY", size), ("Full_Vertical_Components", "TX TY", 1))
    ):
        text += f"# free > text\n# Period Code\n> {kind}\n> exp({sign}i\\omega t)\n"
        text += f"> {'[]' if index else unit}\n> {rotation}\n> 0 0\n> 5 {len(sites)}\n"
        for site in sites:
            values = measured(site, (angle,))[index].reshape(len(site.periods), -1) / scale
            values = values.conj() if sign == "-" else values
            errors = (site.impedance_error, site.tipper_error)[index].reshape(values.shape) / scale
            place = f"{site.name} {site.latitude} {site.longitude} 1500.0 -700.0 0.0"
            for (row, column), value in np.ndenumerate(values):
                text += f"{site.periods[row]} {place} {names.split()[column]} {value.real:.8E} "
                text += f"{value.imag:.8E} {errors[row, column]:.8E}{ending}\n"
    return text


def modem_block(kind, rows, unit="[]", angle=0, origin=(0, 0), comment="synthetic", sign="+"):
    """Each row is a period, a code, latitude and longitude, X and Y, and the rest as text."""
    counts = len({row[0] for row in rows}), len({row[1:4] for row in rows})
    head = [
        kind,
        f"exp({sign}i\\omega t)",
        unit,
        angle,
        "{} {}".format(*origin),
        "{} {}".format(*counts),
    ]
    text = f"# {comment}\n# Period Code\n" + "".join(f"> {line}\n" for line in head)
    return text + "".join(
        f"{period} {code} {place[0]} {place[1]} {x:.3f} {y:.3f} 0.0 {rest}\n"
        for period, code, place, (x, y), rest in rows
    )


def zonge_avg(site=TRUTH, heading=0):
    impedance, tipper = measured(site, (heading,))
    text = f"$Survey.Type=MT\n$GPS.Lat={site.latitude}\n$GPS.Lon={site.longitude}\n"
    text += f"$Rx.GdpStn={site.name}\n$Rx.HPR={heading},0,180\n$Unit.E=uV/m\n$Unit.B=nT\n"
    parts = {f"Z{name.lower()}": impedance[:, *at] for name, at in ELEMENTS.items()}
    for name, values in (parts | {"Tzx": tipper[:, 0], "Tzy": tipper[:, 1]}).items():
        text += f"$Rx.Cmp={name}\n"
        text += "Skp,Freq,E.mag,B.mag,Z.mag,Z.phz,ARes.mag,ARes.%err,Z.perr,Coher,FC.NUse,FC.NTry\n"
        for period, value in zip(site.periods, values, strict=True):
            text += f"2, {1 / period}, 1.0, 1.0, {abs(value):.8e}, {1000 * np.angle(value):.5f}, "
            text += "10.0, 4.0, 20.0, 0.9, 8, 8\n"
    return text
