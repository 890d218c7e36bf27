#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Usage: write-manual.py TEMPLATE PROGRAM VERSION. Fills a manual page in from --help."""

import os
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# An option that so many commands have is explained once, but for --json, whose output differs.
SHARED_FROM = 4


class Option(NamedTuple):
    names: str
    value: str
    text: str


class Command(NamedTuple):
    usage: str
    summary: str
    options: list[Option]


def read_commands(program: str, *words: str) -> Iterator[Command]:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "C"}
    text = subprocess.run([program, *words, "--help"], env=environment, check=True,
                          stdout=subprocess.PIPE, encoding="utf-8").stdout
    usage, summary, *_ = text.split("\n\n")
    options = re.findall(r"^  ((?:-\w, )?--[\w-]+)(\S*) +(.+)", text, re.MULTILINE)

    if options:
        yield Command(usage.splitlines()[-1].strip(), summary,
                      [Option(*option) for option in options if "--help" not in option[0]])
        return
    # What has no options lists the words that may follow it: in a table, or as one|other.
    for word in re.findall(r"^  ([\w-]+) ", text, re.MULTILINE) or re.findall(
            r"[\w-]+(?=\|)|(?<=\|)[\w-]+", usage):
        yield from read_commands(program, *words, word)


def roff(text: str) -> str:
    escapes = {"\\": r"\e", "-": r"\-", '"': r"\(dq", "…": "...", "\n": " "}
    escaped = "".join(escapes.get(letter, letter) for letter in text)
    return r"\&" + re.sub(r"[^ -~]", lambda found: rf"\[u{ord(found[0]):04X}]", escaped)


def explain(options: list[Option]) -> Iterator[str]:
    for option in options:
        yield f".TP\n\\fB{roff(option.names)}\\fI{roff(option.value)}\\fR\n{roff(option.text)}"


def describe(command: Command, shared: list[Option]) -> Iterator[str]:
    yield f".SS {roff(command.usage)}\n{roff(command.summary.rstrip('.'))}."
    yield from explain([option for option in command.options if option not in shared])
    if names := [option.names for option in command.options if option in shared]:
        yield ".PP\nShared options:\n" + ",\n".join(rf"\fB{roff(name)}\fR" for name in names)


def main(template: str, program: str, version: str) -> None:
    commands = list(read_commands(os.path.abspath(program)))
    uses = Counter(option for command in commands for option in command.options
                   if option.names != "--json")
    shared = [option for option, count in uses.items() if count >= SHARED_FROM]
    parts = {
        "version": [version],
        "options": list(explain(commands[0].options)),
        "commands": [line for command in commands for line in describe(command, shared)],
        "shared_options": list(explain(shared)),
    }
    page = Path(template).read_text(encoding="utf-8")
    print(re.sub(r"@(\w+)@", lambda found: "\n".join(parts[str(found[1])]), page), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
