import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gumsym as gs
from gumsym.units import catalogue, convert, is_known, parse, quotient
from tests.support import ROOT, near, users_registry

# A spelling, and how many of a plainly written unit it is.
SPELLINGS = """
%RH | 1 %            % r.F. | 1 %         Nm | 1 J             1/kNm | 1 1/kJ       Nm⁻¹ | 1 N/m        Nm² | 1 N*m^2
mPas | 1 cP          µPas | 1e-6 Pa*s     mAs | 1 mC           Vs | 1 Wb            Ωcm | 0.01 Ω*m      kvarh | 1 kWh
dB(A) | 1 dB         dBi | 1 dB           Torr | 1 torr        g/cm3 | 1 kg/L       N/mm2 | 1 MPa       m·s⁻² | 1 N/kg
cm-1 | 100 1/m       kg m-3 | 1 g/L       kgm-3 | 1 g/L        mg L-1 | 1 g/m^3     Wm⁻² | 1 W/m^2      mV·ms⁻¹ | 1 V/s
J mol-1 K-1 | 1 J/(mol*K)                 W/(m2 K) | 1 W/(m^2*K)                    W m-2 K-4 | 1 W/(m^2*K^4)
r/min | 1 rpm        rev/s | 60 rpm       mcd | 0.001 cd       mcg | 1 µg           G | 0.1 mT          kG | 0.1 T
cfm | 28.316846592 L/min                  sccm | 0.001 slpm    Nm3/h | 1000 NL/h    cpm | 1 1/min       ppmv | 1 µL/L
mol% | 0.01 mol/mol  wt% | 10 g/kg        % (m/m) | 10 g/kg    vol.% | 10 mL/L      % w/v | 10 g/L      at% | 1 %
mg/100g | 10 mg/kg   g/100 mL | 10 g/L    L/100km | 10 mL/km   10^-6/K | 1 ppm/K    10⁻⁶ K⁻¹ | 1 ppm/K  1e-6/K | 1 ppm/K
kPa(g) | 1000 Pa     bar(a) | 100 kPa     barg | 100 kPa       psia | 1 psi         mm Hg | 1 mmHg
cmH₂O | 98.0665 Pa
mV DC | 1 mV         Vrms | 1 V           deg C | 1 °C         degrees Celsius | 1 °C                   ℃ | 1 °C
nV/√Hz | 1 nV*s^0.5  N-m | 1 J            Pa.s | 1000 cP       meter per second | 1 m/s
square meter | 1 m^2
kilovolts | 1 kV     kOhms | 1000 Ω       msecs | 1 ms         hrs | 60 min         lbs | 0.45359237 kg microns | 1 µm
Mpc | 1e6 pc         µε | 1 ppm           MiB | 1048576 B      kDa | 1000 Da        picohenry | 1e-12 H
kilotonne | 1e6 kg
мВ | 1 mV            кОм | 1000 Ω         мкм | 1 µm           мг/дм³ | 1 mg/L      об/мин | 1 rpm      об/хв | 1 rpm
°С | 1 °C            гПа | 100 Pa         мм рт. ст. | 1 mmHg  кгс/см2 | 98066.5 Pa кВт·ч | 1 kWh       км/год | 1 km/h
Н·м | 1 J            мкСм/см | 1 µS/cm    ммоль/л | 1 mM       гон | 0.9 deg        дБм | 1 dBm         Гс | 0.1 mT
MPa·m^1/2 | 1e6 Pa*m^0.5                  °C-1 | 1 1/K
Дж/(кг·К) | 1 J/(kg*K)                    мс | 1 ms            мкЗв/ч | 1 µSv/h     млн⁻¹ | 1 ppm
"""
# Codes from UCUM's table of common units, with the meanings that it gives them.
UCUM = """
mg/dL | 10 g/m^3     umol/L | 1e-3 mol/m^3   10*3/uL | 1e12 1/m^3    10*9/L | 1e12 1/m^3     /min | 1 1/min
uL/(2.h) | 0.5 µL/h  umol/(24.h) | 1 µmol/d  ug/(100.g) | 10 µg/kg   g/kg/(8.h) | 3 g/(kg*d) mg/(6.h) | 4 mg/d
dyn.s/cm | 1 g/s     lm.m2 | 1 lm*m^2        L/s/s2 | 1 L/s^3        daL/min/m2 | 10 mm/min  ukat | 60 U
uOhm | 1e-6 Ω        us | 1e-6 s             Ms | 1e6 s              wk | 7 d                kU | 1000 µmol/min
uU/mL | 1 mU/L       kcal/d | 4184 J/d       mbar/L/s | 1e5 Pa/(m^3*s)                       umol/h/g | 1 mmol/(h*kg)
fmol/mg | 1 nmol/kg  ug/m3 | 1 ng/L          g/cm3 | 1000 kg/m^3     meq/L | 1 eq/m^3        mosm/kg | 1 µosm/g
mg/g{creat} | 1 g/kg{creat}                  m[IU]/mL | 1 IU/L       Cel | 1 °C
ag/{cell} | 1e-18 g/{cell}                   {beats}/min | 60 {beats}/h                      g.m/{beat} | 1 kg*mm/{beat}
"""
# The symbols that the same table builds its codes from, each with its name there.
UCUM_SYMBOLS = """
GBq gigabecquerel, MBq megabecquerel, kBq kilobecquerel, mCi millicurie, nCi nanocurie, Gy gray, h hour, d day, wk week,
min minute, ks kilosecond, ms millisecond, ns nanosecond, ps picosecond, hL hectoliter, daL decaliter, kL kiloliter,
dL deciliter, mL milliliter, uL microliter, nL nanoliter, pL picoliter, kat katal, nkat nanokatal, pkat picokatal,
kcal kilocalorie, cal calorie, kg kilogram, mg milligram, ug microgram, ng nanogram, pg picogram, ag attogram, t tonne,
km kilometer, mm millimeter, um micrometer, nm nanometer, pm picometer, kPa kilopascal, mPa millipascal, mbar millibar,
atm atmosphere, mm[Hg] millimeter_Hg, mm[H2O] millimeter_H2O, cm[H2O] centimeter_H2O, U enzyme_unit,
mU millienzyme_unit,
mmol millimole, umol micromole, nmol nanomole, pmol picomole, fmol femtomole, mA milliampere, mV millivolt,
uV microvolt,
pT picotesla, St stokes, dyn dyne, lm lumen, Ohm ohm, F farad, H henry, Hz hertz, J joule, K kelvin, N newton
"""


def rows(table):
    return re.findall(r"(\S.*?) \| (\S+) (\S+)", table)


@pytest.mark.parametrize(("written", "size", "meant"), rows(SPELLINGS) + rows(UCUM))
def test_units_as_laboratories_write_them(written, size, meant):
    assert convert(1.0, written, meant) == near(float(size))


@pytest.mark.parametrize(
    "unit", ["mil", "ppt", "dBu", "ton", "ms⁻¹", "kg ms-2", "mms-1", "W/mK", "J/mol·K", "W/m K", "W/m^2*K", "год", "cp"]
)
def test_a_unit_with_two_meanings_is_refused(unit):
    with pytest.raises(gs.UnitError, match="ambiguous"):
        parse(unit)


@pytest.mark.parametrize(
    "text",
    ["Rad", "RH", "kg(dry)", "m (s)", "10 g", "100", "A2", "m²^99²^99", "m**9**9**9", "(m", "m/", "{}", "m^", "kg/0",
     "mg%", "m/2", "1/2",
     "(" * 150 + "m", "m*" * 200, "dB(", "x_as_y", "m^(1/0)"],
)  # fmt: skip
def test_what_is_no_unit(text):
    assert not is_known(text)


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"m s kg ( ) / * ^ - 1 2 10 . % ° C dB { } ² ⁻ _as_ м √ e".split(), " "]), max_size=8))
def test_any_text_is_a_unit_that_reads_back_or_is_refused(pieces):
    text = "".join(pieces)
    if is_known(text) and all(abs(power) < 100 for _, power in parse(text).powers):
        assert parse(str(parse(text))) == parse(text) or any(atom.name.isdigit() for atom, _ in parse(text).powers)


@pytest.mark.parametrize("written", [row[0] for row in rows(SPELLINGS)] + ["dBµV/m", "dBm/MHz", "HV0.5", "mK", "{a b}"])
def test_what_we_write_reads_back(written):
    unit, watt = parse(written), parse("W")
    for made in (unit, unit.step**2, watt * unit.step, watt / unit.step):
        if not any(atom.name.isdigit() for atom, _ in made.powers):  # a natural unit drops such a factor
            assert parse(str(made)) == made
    assert parse(quotient("W", written)).dimension == (watt / unit.step).dimension


def test_the_catalogue_agrees_with_pint():
    registry = users_registry()
    gaussian = {"gauss", "oersted", "maxwell"}
    compared = 0
    for entry in catalogue.ENTRIES:
        name = entry.names.split()[0]
        if name in registry and name not in gaussian and entry.bases not in ("decibel", "neper", "octave", "decade"):
            theirs = registry.Quantity(1.0, name).to_base_units()
            assert parse(name).scale == near(theirs.magnitude, 1e-12), name
            assert dict(parse(name).dimension) == dict(theirs.dimensionality), name
            compared += 1
    assert compared > 60


def test_the_symbols_of_ucum_mean_what_their_names_do():
    registry = users_registry()
    for symbol, name in map(str.split, UCUM_SYMBOLS.split(",")):
        theirs = registry.Quantity(1.0, name).to_base_units()
        ours = parse(symbol)
        assert (ours.scale, dict(ours.dimension)) == (near(theirs.magnitude), dict(theirs.dimensionality)), symbol


def test_common_units_do_not_start_pint():
    program = "import sys; from gumsym.units import parse; [*map(parse, 'g % °C mg/L kOhm rpm dBm мВ'.split())]"
    subprocess.run([sys.executable, "-c", f"{program}; assert 'pint' not in sys.modules"], check=True, cwd=ROOT)
