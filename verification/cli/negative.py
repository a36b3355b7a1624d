"""Telling a quantity that starts with a minus, such as -1/12 or -s, from a mistyped option."""

import re
from typing import Any

from typer.core import TyperCommand


class NegativeSubject(TyperCommand):
    """A command that reads a word such as -1/2 as an argument, since no option has a single dash."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        options = {
            name: not getattr(option, "is_flag", False)
            for option in self.get_params(ctx)
            for name in option.opts
            if name.startswith("--")
        }
        loose, flags, places = [], set(), iter(range(args.index("--") if "--" in args else len(args)))
        for place in places:
            if not args[place].startswith("--"):
                loose.append(place)
                continue
            flags.add(args[place].partition("=")[0])
            if options.get(args[place]):
                next(places, None)  # its value
        lacks_subject = "--formula" in flags and all(args[place].startswith("-") for place in loose)
        lacks_subject |= not flags <= options.keys()  # The mistyped option is then the one to blame.
        args = list(args)
        for place in loose:
            word = re.fullmatch(r"(-[A-Za-z][A-Za-z-]*)(=.*)?", args[place])
            is_subject = not word or (lacks_subject and place == loose[0] and f"-{word[1]}" not in options)
            if is_subject and args[place].startswith("-"):
                args[place] = f" {args[place]}"  # which no parser takes for an option
        return super().parse_args(ctx, args)
