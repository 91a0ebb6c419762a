"""The notices of verdicts, risks and targets."""

from gumsym.notices.notice import Code

NO_ACCEPTANCE = Code(
    "no-acceptance",
    when="The guard bands leave no value that passes",
    remedy="Reduce u, or agree on another rule",
)
