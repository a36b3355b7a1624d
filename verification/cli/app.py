"""The ``sandpile-lcft`` command."""

import typer

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def sandpile_lcft() -> None:
    """Verify the logarithmic CFT of the 2D Abelian sandpile against the lattice."""


def main() -> None:
    """Run the command line."""
    app(prog_name="sandpile-lcft")
