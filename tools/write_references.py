"""Rewrite the two references that follow from the code: the tables of notices, and the schema of archives."""

import json
from pathlib import Path

from gumsym.exchange.archiving.archives import schema
from gumsym.notices import SUBJECTS, Code

DOCS = Path(__file__).parents[1] / "docs"
WIDEST_LINE = 400  # a field of the schema stays on one line unless it is longer


def notice_tables() -> str:
    lines = []
    for heading, subject in SUBJECTS.items():
        codes = [code for code in vars(subject).values() if isinstance(code, Code) and code not in _borrowed(subject)]
        if codes:
            lines += [f"## {heading}", "", "| Code | Raised when | What to do |", "|---|---|---|"]
            lines += [f"| `{code.name}` | {code.when} | {code.remedy} |" for code in codes]
            lines.append("")
    return "\n".join(lines)


def _borrowed(subject: object) -> list[Code]:
    """The codes that a subject imports from another, to give them templates of its own."""
    source = Path(subject.__file__).read_text("utf-8")
    return [code for name, code in vars(subject).items() if isinstance(code, Code) and f"{name} = Code(" not in source]


def compact(item: object, indent: int = 0) -> str:
    line = json.dumps(item, ensure_ascii=False)
    if len(line) <= WIDEST_LINE or not isinstance(item, dict):
        return line
    margin = " " * (indent + 1)
    entries = (f"{margin}{json.dumps(key)}: {compact(value, indent + 1)}" for key, value in item.items())
    return "{\n" + ",\n".join(entries) + "\n" + " " * indent + "}"


def main() -> None:
    page = DOCS / "notices.md"
    introduction = page.read_text("utf-8").partition("\n## ")[0]
    page.write_text(f"{introduction}\n{notice_tables()}", "utf-8")
    (DOCS / "archive.schema.json").write_text(compact(schema()) + "\n", "utf-8")


if __name__ == "__main__":
    main()
