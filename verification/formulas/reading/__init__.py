"""From text to a sympy expression: one grammar for plain text, Unicode, LaTeX and Mathematica."""
