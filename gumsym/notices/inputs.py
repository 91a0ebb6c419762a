"""The notices of the factories of inputs."""

from gumsym.notices.notice import Code

IDENTICAL_READINGS = Code(
    "identical-readings",
    when="The readings do not scatter, or are tied around their median",
    remedy="Add the resolution as an effect",
)
