"""Show the engine's SVG pictures: still, draggable, or as the frames of an accident."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from models.drawing.svg import Svg
from models.text import t

from .assets import asset


def _component(name: str) -> Any:
    # Registered at each use, since the registry belongs to the server and not to this module.
    return st.components.v2.component(
        f"knockon_{name}",
        html='<div class="picture"></div>',
        css=asset("picture.css"),
        js=asset(f"{name}.js"),
    )


def show(
    key: str,
    svg: Svg,
    wide: bool = False,
    tallest_vh: int = 66,
    on_edit: Callable[[Any], object] | None = None,
) -> None:
    """A wide picture scrolls sideways on a phone. With `on_edit`, a plan's units can be moved."""

    def edited() -> None:
        if on_edit and (edit := st.session_state[key].get("edit")):
            on_edit(edit)

    data = {"svg": str(svg), "wide": wide, "tallest": tallest_vh, "movable": on_edit is not None}
    _component("picture")(key=key, data=data, on_edit_change=edited)


def play(key: str, frames: list[dict[str, str]]) -> None:
    """Each frame has a `net`, a `plan` and a `caption`."""
    labels = {
        "play": t("Play"),
        "pause": t("Pause"),
        "back": t("Back"),
        "step": t("Step"),
        "replay": t("Replay"),
    }
    _component("player")(key=key, data={"frames": frames, "labels": labels})
