"""The notices of the unit check and conversions."""

from gumsym.notices.notice import Code

FACTOR_TWICE = Code(
    "factor-twice",
    when="A written factor, such as 100, 1000, 60 or 180/π, repeats a conversion of units",
    remedy="Take the factor out; if it is a true constant, make it an input",
)
CONVERSION_TWICE = FACTOR_TWICE.template(
    "{term} has the factor {factor}, but gumsym converts {source} to {target} by itself, so the factor {factor} is "
    "applied twice. If it is there to convert, take it out. If it is a true constant, make it an input."
)
FACTOR_WITH_NO_UNIT = FACTOR_TWICE.template(
    "{term} has the factor {factor}, and comes out in {unit}, since no unit was asked for. If the factor is there to "
    "convert, take it out and name the unit of the result. If it is a true constant, name the unit all the same."
)
FACTOR_IN_FRACTION = FACTOR_TWICE.template(
    "{term} was multiplied by {size:g} for {unit}, and comes to far more than the whole. If its number is in {unit} "
    "already, divide its constant by {size:g}, give its inputs their units, or use empirical=."
)
PERCENT_IN_LOGARITHM = FACTOR_TWICE.template(
    "{term} takes its argument as a fraction, and not as a number of %. If the 2 beside it stands for the factor 100, "
    "take it out."
)
TURN_TWICE = FACTOR_TWICE.template(
    "{term} has the factor {factor:g} for a turn, but angles convert by themselves, so the factor is applied twice. "
    "Write the turn with its unit, as {factor:g}[{unit}]."
)

BARE_NUMBER = Code(
    "bare-number",
    when="An input or a number without a unit stands beside %, ppm, an angle or °F, and may be meant in another",
    remedy="Give it its unit, which for a plain fraction is `1`",
)
NUMBER_BESIDE_UNIT = BARE_NUMBER.template(
    "The number {size:g} beside {term} has no unit, so it counts as {taken:g} {unit}. "
    "If that is not meant, write it with its unit, as {size:g}[{own}]."
)
INPUT_BESIDE_RATIO = BARE_NUMBER.template(
    "{term} has no unit and stands beside a term in {unit}, so it was taken for a fraction: 1 counts as {taken:g} "
    '{unit}. Give it its unit, which for a fraction is "1".'
)
DEGREES_AS_RADIANS = BARE_NUMBER.template(
    "{term} is a bare number of degrees or the like, since empirical= names it, and its function took that for "
    "radians. Leave the angle out of empirical=, so that it converts by itself."
)
RESULT_WITH_NO_UNIT = BARE_NUMBER.template(
    "A result with no unit was taken as {value:.6g} {unit}. If it is a fraction, or an angle in radians, convert it "
    'first with .to("{unit}").'
)

FRACTION_KIND = Code(
    "fraction-kind",
    when="A fraction by mass, by volume or by amount is added or converted to one of another kind",
    remedy="Relate them in the model, or declare both in one unit",
)
OTHER_FRACTION = FRACTION_KIND.template(
    "{term} is in {source}, and went to {target} as a plain number, but the two are fractions of different things. "
    "Relate them in the model, by the molar masses or the densities. If they are equal, as by volume and by amount in "
    "an ideal gas, declare both in one unit."
)

UNCHECKED_SUM = Code(
    "unchecked-sum",
    when="With the unit check off, a sum holds different units",
    remedy="Turn the check on, and use `empirical=` or numbers with units",
)
LABELS_DIFFER = UNCHECKED_SUM.template(
    "{term} adds a number in {first} to one in {second} as they are, since the unit check is off. Turn it on. "
    "Where constants have hidden units, use empirical= or write them with their units, as 9.81[m/s^2]."
)

GAUGE_PRESSURE = Code(
    "gauge-pressure",
    when="A gauge pressure stands in a product that looks like a law of gases, or is taken for an absolute one",
    remedy="Add the pressure of the atmosphere to it",
)
GAUGE_IN_PRODUCT = GAUGE_PRESSURE.template(
    "{term} holds a gauge pressure, but looks like a law of gases, which needs an absolute one. Add the pressure of "
    "the atmosphere to it. If the gauge pressure is meant, declare it in the plain unit, as kPa or psi."
)
GAUGE_AS_ABSOLUTE = GAUGE_PRESSURE.template(
    "{term} comes from a gauge pressure, but is stated in {unit}. Add the pressure of the atmosphere to it."
)
GAUGE_LESS_ABSOLUTE = GAUGE_PRESSURE.template(
    "{term} takes an absolute pressure from a gauge pressure. Add the pressure of the atmosphere to it."
)

DECIBEL_READING = Code(
    "decibel-reading",
    when="`exp` takes decibels for nepers, a logarithm has another reference than its unit, or sound levels are added",
    remedy="See [units](units.md#decibels)",
)
OTHER_REFERENCE = DECIBEL_READING.template(
    "{term} is a level above {written}, but its number is stated in {unit}, which counts from {own}. "
    "Divide by that, or leave the logarithm out: a quantity converts to its level by itself."
)
SOUND_LEVELS_ADDED = DECIBEL_READING.template(
    "{term} adds sound levels as if they were gains. For the total of two sources write "
    "10*log10(10^(a/10) + 10^(b/10)). If one of them is a gain or an insulation, declare it in dB."
)
DECIBELS_AS_NEPERS = DECIBEL_READING.template(
    "{term} is in decibels, and exp() took that number as it is, which is right only for nepers. "
    "For a field write 10**(x/20), and for a power 10**(x/10)."
)

TURN_READING = Code(
    "turn-reading",
    when="A turn may count as 1 or as 2π, and the formula does not show which",
    remedy="See [units](units.md#rotation)",
)
TURN_AS_ANGLE = TURN_READING.template(
    "In {term} a turn counts as 2π, which is right for torque times speed and wrong for litres a turn. "
    "To settle it, declare an angular speed in rad/s, and a count of turns in 1/min or with no unit."
)
PERIODS_AS_RADIANS = TURN_READING.template(
    "{term} is made of times alone, and was taken for radians on its way to {unit}. If it counts periods, multiply it "
    "by 1[turn]. If it holds an angular speed, declare that in rad/s."
)
TURN_AS_COUNT = TURN_READING.template(
    "In {term} a turn counts as 1, which is right for speed over circumference and wrong by 2π for speed over radius. "
    "To settle it, state an angular speed in rad/s, and a count of turns in 1/min."
)

TEMPERATURE_READING = Code(
    "temperature-reading",
    when="A value could be a temperature or a difference, and the two readings give different numbers",
    remedy="See [units](units.md#temperatures)",
)
READ_AS_DIFFERENCE = TEMPERATURE_READING.template(
    "{term} was read as a temperature difference, {taken:.6g} {unit}. As a temperature it would be {other:.6g} {unit}. "
    "To settle it, give each difference the unit delta_degC or delta_degF, be it a correction or the result, "
    "and state a temperature on its own scale."
)
READ_AS_TEMPERATURE = TEMPERATURE_READING.template(
    "{term} was read as a temperature, {taken:.6g} {unit}. As a difference it would be {other:.6g} {unit}. "
    "To settle it, give each difference the unit delta_degC or delta_degF, be it a correction or the result, "
    "and state a temperature on its own scale."
)
KELVINS_IN_SUM = TEMPERATURE_READING.template(
    "{term} stands beside a temperature in {unit}, so it was read as a difference of {taken:.6g} {unit}, but its size "
    "suggests a temperature, {other:.6g} {unit}. If it is one, declare it in {unit}. If it is the offset between the "
    "scales, write it into the formula as a number. If it is a difference, declare it in delta_degC."
)
MEAN_OF_TWO_SCALES = TEMPERATURE_READING.template(
    "{term} enters a mean, and its small values in degrees were read as corrections of the kelvins. If they are, "
    "declare them in K. If they are temperatures, bring all to one scale."
)
KELVINS_IN_PRODUCT = TEMPERATURE_READING.template(
    "{term} multiplies a coefficient per {unit}, so it was read as a difference of {taken:.6g} {unit}, but its size "
    "suggests a temperature, {other:.6g} {unit}. If it is one, declare it in {unit}. If it is a difference, declare it "
    "in delta_degC."
)
OTHER_SCALE = TEMPERATURE_READING.template(
    "{term} multiplies a coefficient per {unit} but is on another scale, so it was read as a difference. "
    "If it is a temperature, convert it to {unit} first. If it is a difference, declare it in delta_degC or delta_degF."
)
# Each without the result, and with it.
TAKEN_AS_ABSOLUTE = (
    TEMPERATURE_READING.template(
        "In a product, {term} was taken as the thermodynamic temperature {kelvins:.6g} K, and not as the number "
        "{number:.6g} {unit}. If that is meant, convert it to K. If the number is meant, subtract 0[{own}] from it."
    ),
    TEMPERATURE_READING.template(
        "In a product, {term} was taken as the thermodynamic temperature {kelvins:.6g} K, which gives the result "
        "{taken:.6g}. The number {number:.6g} {unit} would give {other:.6g}. If the first is meant, convert it to K. "
        "If the second is, subtract 0[{own}] from it."
    ),
)
TAKEN_AS_NUMBER = (
    TEMPERATURE_READING.template(
        "In a product, {term} was taken as the number {number:.6g} {unit}, and not as the thermodynamic temperature "
        "{kelvins:.6g} K. If that is meant, subtract 0[{own}] from it. If the temperature is meant, convert it to K, "
        "and declare its corrections in K."
    ),
    TEMPERATURE_READING.template(
        "In a product, {term} was taken as the number {number:.6g} {unit}, which gives the result {taken:.6g}. "
        "The thermodynamic temperature {kelvins:.6g} K would give {other:.6g}. If the first is meant, subtract "
        "0[{own}] from it. If the second is, convert it to K, and declare its corrections in K."
    ),
)
