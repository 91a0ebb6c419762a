"""The notices of certificates that are read."""

from gumsym.notices.notice import Code

NO_UNCERTAINTY = Code(
    "no-uncertainty",
    when="A result in a certificate has no uncertainty, so it enters as exact",
    remedy="Add its uncertainty as an effect",
)
NO_UNCERTAINTY_STATED = NO_UNCERTAINTY.template(
    "The certificate {identifier} states no absolute uncertainty for a value of '{name}', so that is taken as exact."
)
