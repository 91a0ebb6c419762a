"""Invented files in the layouts that instruments write. Each has the readings 1.51, 1.53 and 1.52."""

import pytest

import gumsym as gs
from tests.support import codes, near

READINGS = [1.51, 1.53, 1.52]


def lines(row, mark="."):
    return "".join(row.format(n=n, x=str(x).replace(".", mark)) + "\n" for n, x in enumerate(READINGS, 1))


FILES = {
    "logger with four header rows": (
        '"TOA5","Roof","CR1000","7","OS32","CPU:a.CR1","90","Hourly"\n"TIMESTAMP","RECORD","Cell","Air"\n'
        '"TS","RN","mVolts","Deg C"\n"","","Avg","Max"\n' + lines('"2024-01-05 0{n}:00:00",{n},{x},"NAN"'),
        "Cell",
        "mV",
    ),
    "buoy": (
        "#YY  MM DD hh WDIR WVHT   PRES\n#yr  mo dy hr degT    m    hPa\n" + lines("2023 11 02 0{n} 190  {x} 1001.5"),
        "WVHT",
        "m",
    ),
    "scope with numbered channels": ("x-axis,1,2\nsecond,Volt,Ampere\n" + lines("+{n}.0E-06,0.2,{x}"), "2", "A"),
    "scope with a start and a step": (
        "X,CH1,Start,Increment,\nSequence,VOLT,-3e-03,5e-06\n" + lines("{n},{x},"),
        None,
        "V",
    ),
    "scope with settings": (
        "Model,S100\nFirmware,2.1\n\nHorizontal Units,S\nSample Interval,1e-6\nRecord Length,3\nVertical Units,V,A\n"
        "Vertical Scale,0.5,0.1\n,\nLabel,,\nTIME,CH1,CH2\n" + lines("-{n}.0e-6,0.4,{x}"),
        "CH2",
        "A",
    ),
    "scope with settings beside the data": (
        "Record Length,3,,0.001,1.51,\nSource,CH1,,0.002,1.53,\n,,,0.003,1.52,\n",
        "#5",
        None,
    ),
    "scanner with a table of channels": (
        "Name:,Soak\nTotal Channels:,1\nChannel,Name,Function,Range,Resolution,Label\n201,,Temp (Type K),None,C,C\n"
        "Scan Control:,Start:,Now\nScan,Time,201 (C),Alarm 201\n" + lines("{n},1/2/2024 10:00:0{n}:005,{x},0"),
        "201",
        "°C",
    ),
    "meter with a buffer": (
        "Style,Compact\nCapacity,100\nCount,3\nIndex,Reading,Unit,Range\n" + lines("{n},{x},Amp DC,10"),
        "Reading",
        "A",
    ),
    "meter with units joined": (lines("+{x}E+00OHM,+{n}.000SECS,+{n}RDNG#"), "#1", "Ω"),
    "handheld meter": ("Reading,Sample,Start\n" + lines("{n},{x} mVolt AC,2/1/2024 08:00:0{n}"), None, "mV"),
    "measurement file with two headers": (
        "Measurement\t\nVersion\t2\nSeparator\tTab\n***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t3\t3\t\n"
        "Date\t2024/02/01\t2024/02/01\t\nTime\t09:10:11,5\t09:10:11,5\t\nY_Unit_Label\tVolts\tNewtons\t\n"
        "X_Dimension\tTime\tTime\t\nDelta_X\t0,5\t0,5\t\n***End_of_Header***\t\t\t\nX_Value\tBridge\tLoad\tComment\n"
        + lines("\t0,25\t{x}", ","),
        "Load",
        "N",
    ),
    "logger with serial numbers": (
        '"Plot Title: cellar"\n"#","Date Time, GMT+01:00","RH, % (LGR S/N: 20, SEN S/N: 21)","Stopped (LGR S/N: 20)"\n'
        + lines("{n},03/04/24 01:0{n}:00 PM,{x},"),
        None,
        "%",
    ),
    "prose above the data": (
        "A reference set\n\nData:   1 Response Variable (y)\n        1 Predictor Variable (x)\n        3 Observations\n"
        "\n        Parameter   Estimate\n        B0          0.25\n\nData:   y      x\n" + lines("      {x}    {n}.5"),
        "y",
        None,
    ),
    "balance with a status": (lines("ST,+000{x}  g"), None, "g"),
    "balance with two tags": (lines("ST,GS,+   {x}kg"), None, "kg"),
    "balance answering a command": (lines("S S      {x} g"), None, "g"),
    "balance with a frame": (
        "----------\n01.02.2024   10:15\nMod.  B224\nSer. no.  0031\n----------\n"
        + lines("N    +   {x} mg")
        + "----------\n01.02.2024   10:17\nName:\n",
        None,
        "mg",
    ),
    "balance with a signature": (lines("{n}    {x} g", ",") + "\nSignature\n", None, "g"),
    "header on each page": ("n,x\n-,mm\n1,1.51\n2,1.53\nn,x\n-,mm\n3,1.52\n", None, "mm"),
    "nominal values beside a name": (",1,2,Drift\n" + lines(",{x},2.51,0.01"), "1", None),
}


@pytest.mark.parametrize("kind", FILES)
def test_opens_with_no_options(kind, write):
    text, name, unit = FILES[kind]
    column = gs.read_table(write(text)).readings(name)
    assert (list(column), column.unit, column.notices) == (READINGS, unit, ())


@pytest.mark.parametrize(("kind", "header", "first_row"), [("logger with four header rows", 2, 5), ("buoy", 1, 3)])
def test_stating_the_rows_changes_nothing(kind, header, first_row, write):
    text, name, unit = FILES[kind]
    for options in ({"header": header}, {"first_row": first_row}, {"header": header, "first_row": first_row}):
        column = gs.read_table(write(text), **options)[name]
        assert (list(column), column.unit) == (READINGS, unit)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("R (OHM)", "Ω"), ("R [KOHM]", "kΩ"), ("R (MOhm)", "MΩ"), ("R (Ohm 4W)", "Ω"), ("U (Volt DC)", "V"),
        ("U (millivolts)", "mV"), ("U (V AC+DC)", "V"), ("f (KHZ)", "kHz"), ("f (MHZ)", "MHz"), ("p (PSI)", "psi"),
        ("p (PA)", "Pa"), ("L (MM)", "mm"), ("T (Deg C)", "degC"), ("T [DEG F]", "degF"), ("T (Grad C)", "degC"),
        ("Ch1 (F)", "degF"), ("Chan 7 (C)", "degC"), ("Q (C)", "coulomb"), ("Capacitance (F)", "farad"),
        ("Time (S)", "s"), ("G (S)", "siemens"), ("Weight (G)", "g"), ("a (Rad)", "rad"), ("a (MRAD)", "mrad"),
        ("a (GON)", "gon"), ("a (Arcsec)", "arcsec"), ("a (гон)", "gon"), ("Wind (degT)", "deg"),
    ],
)  # fmt: skip
def test_instruments_spellings(heading, unit, write):
    column = gs.read_table(write(f"{heading}\n20.5\n21.5")).readings()
    assert gs.readings(column, unit=unit).value == near(21)


def test_a_meter_that_reads_nanofarads_in_farads(write):
    assert gs.read_table(write("Reading (F)\n4.7e-9\n4.8e-9")).readings().unit == "F"


@pytest.mark.parametrize("label", ["MOHM", "NM", "counts/div", "x1000"])
def test_a_label_that_cannot_be_read_is_not_overruled_in_silence(label, write, quiet):
    column = gs.read_table(write(f"x ({label})\n20.5\n21.5")).readings()
    assert "unit-label" in codes(gs.readings(column, unit="m"))
    assert "unit-label" in codes(gs.angles(column))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ST,+1.51 g\nUS,+1.53 g\nST,+1.52 g", "unstable: 1 in all, the first in row 2"),
        ("S S   1.51 g\nS S   1.53 g\nS D   1.52 g", "row 3"),
        ("G  + 3.04 g\nT  + 1.53 g\nN  + 1.51 g", "gross, tare and net"),
        ("HA\n87.5956\n88.0003\n87.5958\n88.0001", "DDD.MMSS"),
    ],
)
def test_doubts_reach_the_result(text, words, write, quiet):
    notices = gs.readings(gs.read_table(write(text)).readings()).notices
    assert any(notice.code == "table-reading" and words in notice.message for notice in notices)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("a", "154 30 36"), ("a", "154-30-36"), ("a", "154 30 36.0"), ("a (DDD.MMSS)", "154.3036"),
        ("a [dd.mmss]", "154.30360"), ("a DDD.MMSS", "154.3036"), ("a (DMS)", "154.3036"), ("a (DMS)", "154°30′36″"),
        ("a (DDDMMSS)", "1543036"), ("a (ddmm.mmmm)", "15430.6"), ("a\n-;D.MS", "154.3036"),
    ],
)  # fmt: skip
def test_angles_without_their_signs(heading, cell, write):
    column = gs.read_table(write(f"n;{heading}\n1;{cell}\n2;-{cell}\n")).readings()
    assert (list(column), column.unit) == ([154.51, -154.51], "deg")


def test_angles_between_blanks_and_dates_that_are_none(write):
    for text in ("Direction\n12 30 36\n12 31 12", "Set  Direction\n1    12 30 36\n2    12 31 12"):
        assert list(gs.read_table(write(text)).readings()) == [12.51, 12.52]
    assert list(gs.read_table(write("Angle\n45 47 46\n47 45 46")).grid()) == [45, 47, 46, 47, 45, 46]
    assert list(gs.read_table(write("Day,x\n07-05-24,1.5\n08-05-24,1.6"))) == ["x"]
    assert list(gs.read_table(write("DMS 1\n1.75\n1.25")).readings()) == [1.75, 1.25]
    assert not gs.read_table(write("HA\n87.3156\n87.3203\n87.3158\n87.3201")).readings().notices


@pytest.mark.parametrize("text", ["a (DDD.MMSS)\n87.5\n87.6", "n,a\n1,154 22 08\n2,154 22 68"])
def test_sixty_minutes_or_seconds(text, write):
    with pytest.raises(gs.FormatError, match="row 3, column 'a'"):
        gs.read_table(write(text))["a"]
