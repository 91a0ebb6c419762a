"""How far a result may be off before it gets a notice. The manual quotes these figures.

The numbers that only steer a search stand beside that search.
"""

# Of u, by neglected terms. It is about what rounding u to two digits may do to it anyway (GUM 7.2.6).
TOLERATED_CHANGE = 0.05

# The same for u², which moves twice as much as u does.
TOLERATED_CHANGE_IN_VARIANCE = 2 * TOLERATED_CHANGE

# The same where a short simulation finds the change: its own noise, with long tails, may be as large again.
TOLERATED_SAMPLED_CHANGE = 2 * TOLERATED_CHANGE

# Of u², by the least that the terms beyond the second order add. They may well add twice that.
TOLERATED_CUBIC_PART = TOLERATED_CHANGE_IN_VARIANCE / 2

# Of u², by the shapes of the inputs: 2 % of u, since whoever asks for the second order is after such amounts.
TOLERATED_SHAPE_ERROR = 0.04

# Of u, by which the second-order terms may move the mean. At a third, one tail holds twice what it should.
TOLERATED_BIAS = 1 / 3

# Of the half-width of a coverage interval, by which one of its ends may be misplaced.
TOLERATED_SHIFT = TOLERATED_CHANGE

# Of the coverage probability that a fixed k seems to give. At k = 2 that is half as many misses again.
TOLERATED_LOSS_OF_COVERAGE = 0.025

# Of an input's distribution, which may contradict its symbol. Less stays inside one tail of a 95 % interval.
TOLERATED_CONTRADICTION = 0.01

# In standard uncertainties: a kink, a jump, a pole or an edge further off is met in under 0.14 % of cases.
REACH = 3

# Rounding that is this many times smaller than u leaves its two stated digits alone.
ROOM_FOR_ROUNDING = 100.0

# Of u: rounding beyond this, which higher precision has not removed, is worth a notice.
TOLERATED_ROUNDING = 1 / 50

# Of u: a change in the value that nobody would see in a statement.
NEGLIGIBLE = 0.01
