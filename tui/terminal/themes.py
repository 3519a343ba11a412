"""How each look is shown, in the 16 standard colours. No colour carries a meaning alone."""

import os

from rich.style import Style

from tui.drawing import Look

_THEMES = {
    "dark": {
        Look.HEADING: "bold cyan",
        Look.GOOD: "bold green",
        Look.WARNING: "bold yellow",
        Look.BAD: "bold bright_white on red",
        Look.WORKED: "black on green",
    },
    "light": {
        Look.PLAIN: "black on bright_white",
        Look.BAR: "bright_white on black",
        Look.HEADING: "bold blue on bright_white",
        Look.FIELD: "bold black on bright_white",
        Look.GUESS: "underline black on bright_white",
        Look.GOOD: "bold blue on bright_white",
        Look.WARNING: "black on bright_yellow",
        Look.BAD: "bold bright_white on red",
        Look.WORKED: "bright_white on blue",
    },
}
_WITHOUT_COLOUR = {
    Look.PLAIN: "",
    Look.BAR: "reverse",
    Look.HEADING: "bold",
    Look.FIELD: "bold",
    Look.GUESS: "underline",
    Look.GOOD: "bold",
    Look.WARNING: "bold",
    Look.BAD: "bold reverse",
    Look.WORKED: "reverse",
}


def styles(theme: str) -> dict[str, Style]:
    colours = {} if os.environ.get("NO_COLOR") else _THEMES[theme]
    return {look: Style.parse(spec) for look, spec in (_WITHOUT_COLOUR | colours).items()}
