# SPDX-License-Identifier: GPL-3.0-or-later
"""Following an entrain-cli that runs in the background."""


def read_until(process, text):
    """Reads standard error up to the line that holds `text`."""
    seen = ""
    for line in process.stderr:
        seen += line
        if text in line:
            return seen
    raise AssertionError(f"it ended without saying {text!r}:\n{seen}")


def finish(process, status=0):
    """Waits for the end, and returns the rest of standard error."""
    messages = process.stderr.read()
    assert process.wait() == status, messages
    assert "Sanitizer" not in messages and "CRITICAL" not in messages, messages
    return messages
