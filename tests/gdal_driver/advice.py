"""Does what a message says, as a user who copies from it would."""
import re
import shlex

WORD = r'''(?:"[^"]*"|[^\s"]*[^\s",;:.)])'''


def suggested(message, option, count=None):
    """The words of each `option VALUE` in the message, or of the first few."""
    found = re.findall(rf"(?<![\w-]){re.escape(option)} {WORD}", message)
    assert found, f"{option} is not suggested by: {message}"
    return [word for setting in found[:count] for word in shlex.split(setting)]


def flag(message, option):
    assert re.search(rf"(?<![\w-]){re.escape(option)}(?!\w)", message), f"{option} is not suggested by: {message}"
    return option
