"""What stands in the text for a control sequence that has no meaning.

One with an argument is taken for markup, and leaves the argument.
One without is taken for a word, and leaves its name.
"""

from __future__ import annotations

import re

from bibext.tex.commands.conditionals import assume_false
from bibext.tex.processor import Processor
from bibext.tex.tokens import Spaced, tokenize

_FONT_SWITCH = re.compile(
    r"(?:five|six|seven|eight|nine|ten|eleven|twelve|small|big)(?:rm|it|bf|tt|sf|ss|sl|sm?c)"
    r"|[a-z]+(?:font|fnt|family)|[a-z]{2}(?:shape|series|size)"
)
# Exporters that drop the braces of {\l} or {\textendash} join the command to the letters after it.
_JOINED_SYMBOL = re.compile(
    r"text(?:quote(?:dbl)?(?:left|right)|quotesingle|e[mn]dash|less|greater|degree)|A[AE](?=[a-z])"
)
_JOINED_LETTER = re.compile(r"ss|a[ae]|[lo]")
_DOMAIN = re.compile(r"\.[A-Za-z]|-[\w-]+\.[A-Za-z]")


def write_unknown(tex: Processor, token: str) -> None:
    name = token[1:]
    space = " " if type(token) is Spaced else ""
    if "@" in name and _cut_at_sign(tex, name, space):
        return
    if name.startswith("if") and assume_false(tex, token):
        return
    if name.isdigit():
        is_german = name == "3" and tex.output.last_char.islower() and not tex.peek()[:1].isdigit()
        tex.write("ß" if is_german else token)
    elif not name.isascii() or not (name[:1].isalpha() or name[:1] == "@"):
        tex.write(name)
    elif not space and tex.peek() == "{" and tex.pending[-2:-1] != ["}"]:
        tex.note(f"unknown macro {token}; its argument is kept")
        _keep_arguments(tex)
    elif space and _FONT_SWITCH.fullmatch(name) and tex.peek() != "}":
        tex.note(f"unknown macro {token} is taken for a change of font")
    elif (head := _joined_command(tex, name)) and head != name:
        tex.note(f"unknown macro {token} is taken for \\{head} and text")
        tex.push(["\\" + head, name.removeprefix(head) + space])
    else:
        tex.note(f"unknown macro {token}; its name is shown")
        tex.write(name + space)


def _joined_command(tex: Processor, name: str) -> str:
    found = _JOINED_SYMBOL.match(name) or (tex.output.last_char.isalpha() and _JOINED_LETTER.match(name))
    return found[0] if found else ""


def _cut_at_sign(tex: Processor, name: str, space: str) -> bool:
    """As in \\TeX@home, or in an e-mail address whose @ was escaped."""
    head, _, rest = name.partition("@")
    if head and tex.meaning("\\" + head) is not None:
        tex.push(["\\" + head, f"@{rest}{space}"])
    elif not head and tex.output.last_char.strip():
        tex.push(tokenize(("@" if _DOMAIN.match(tex.peek()) else "") + rest + space))
    else:
        return False
    return True


def _keep_arguments(tex: Processor) -> None:
    """With spaces between them, so that two numbers do not read as one."""
    tokens = ["{", *tex.argument(), "}"]
    while tex.peek() == "{":
        if argument := tex.argument():
            tokens += (" ", "{", *argument, "}")
    tex.push(tokens)
