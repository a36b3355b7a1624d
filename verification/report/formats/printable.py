"""Text that is safe to store in any format, whatever a file's name or a formula held."""

import unicodedata

#: Controls, invisible formatting (which can reverse a line), surrogates, non-characters, line separators.
_HIDDEN = {"Cc", "Cf", "Cs", "Cn", "Zl", "Zp"}


def printable(text: str) -> str:
    r"""Write out every character that a reader could not see, apart from the newline.

    >>> print(printable("a\x1b[2Jπ\u202e"))
    a\x1b[2Jπ\u202e
    """
    if text.isprintable():
        return text
    return "".join(ascii(c)[1:-1] if c != "\n" and unicodedata.category(c) in _HIDDEN else c for c in text)
