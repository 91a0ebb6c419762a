"""The notices of study files."""

from gumsym.notices.notice import Code

PLACEHOLDER = Code(
    "placeholder",
    when="An input of a study is still as `gumsym new` wrote it",
    remedy="Fill it in, with its note",
)
