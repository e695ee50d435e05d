"""Colours that stay apart for colour-blind readers, on a light and on a dark page."""

import numpy as np

# From Okabe and Ito's palette.
BLUE, ORANGE, RED, GREEN, PURPLE, SKY, GREY = (
    "#0072B2",
    "#E69F00",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#8A8F98",
)
SERIES = (BLUE, ORANGE, GREEN, PURPLE, RED, SKY, GREY)
STREAMS = (ORANGE, BLUE, GREEN)  # ethanol, water and the solvent
BUND, NEIGHBOUR = "#8C6D31", "#6F5BB5"
# One colour for each decade of individual risk, in every study.
DECADE_COLOURS = {
    1e-2: "#6A1B6A",
    1e-3: "#B0306E",
    1e-4: RED,
    1e-5: ORANGE,
    1e-6: BLUE,
    1e-7: SKY,
    1e-8: GREY,
}
STATE_COLOURS = ("#BBD7EA", ORANGE, "#B0306E", "#6B6F76", "#B84A00")
FLAME, HEATED, BURNT = "#FFD23F", "#F4806B", "#A5A9B0"
# Lightness falls steadily, so the order survives any colour blindness and a grey print.
RAMP = ("#FFF3C4", "#FDBE5C", "#E8692A", "#A32638")
_RAMP_RGB = np.array([[int(colour[at : at + 2], 16) for at in (1, 3, 5)] for colour in RAMP])


def heat(share: float) -> str:
    """The ramp's colour for a share from 0 to 1."""
    return "#" + "".join(
        f"{round(np.interp(share, np.linspace(0, 1, len(RAMP)), channel)):02x}" for channel in _RAMP_RGB.T
    )


def ink_on(share: float) -> str:
    """A text colour that can be read on `heat(share)`."""
    return "#FFFFFF" if share > 0.65 else "#1A1A1A"
