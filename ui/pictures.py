"""Show the engine's SVG pictures: still, as plans that zoom, or as the frames of an accident."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import streamlit as st

from models.drawing.sheet import Plan
from models.drawing.svg import Svg
from models.drawing.underlay import embedded
from models.text import current_language, duration, t

from . import state
from .assets import asset

_SENT = "underlay sent"


@dataclass(frozen=True)
class Picking:
    """The unit that a plan highlights, and what a click on one does besides choosing it."""

    chosen: int | None = None
    on_pick: Callable[[int], object] | None = None


@dataclass(frozen=True)
class Click:
    """A place on a plan, and the unit there."""

    place: tuple[float, float]
    unit: int | None


def _component(name: str, *helpers: str) -> Any:
    # Registered at each use, since the registry belongs to the server and not to this module.
    return st.components.v2.component(
        f"knockon_{name}",
        html='<div class="picture"></div>',
        css=asset("picture.css") if "viewer" not in helpers else asset("viewer.css") + asset("picture.css"),
        js="\n".join(asset(f"{one}.js") for one in (*helpers, name)),
    )


def _viewed(
    parts: tuple[str, ...],
    key: str,
    plan: Plan,
    data: dict[str, Any],
    picking: Picking | None = None,
    is_own: bool = True,
    **handlers: Callable[[Any], object],
) -> None:
    """A component with a plan in it. `handlers` get what the browser sends under their names.

    A plan that `is_own` shows the visitor's plant, so a click on it chooses a unit for every page.
    """
    view, study = state.view(), plan.study

    def pick(unit: int) -> None:
        if unit in range(len(state.study().units)):
            view["unit"] = unit
            if picking and picking.on_pick:
                picking.on_pick(unit)

    def listener(name: str, handle: Callable[[Any], object]) -> Callable[[], object]:
        return lambda: (sent := st.session_state[key].get(name)) is not None and handle(sent)

    # Opening another plant empties the view, and with it this mark.
    if study and is_own:
        plant = f"{view.setdefault('plant mark', uuid4().hex)} {hash(study.name)}"
    else:
        plant = str(hash((study.name, study.units) if study else plan.raster))
    data["viewer"] = {
        "plant": plant,
        "chosen": picking.chosen if picking else view.get("unit") if is_own else None,
        "tells": is_own,
        "placing": "clicks" in handlers,
        "underlay": _underlay(plan),
        "language": current_language(),
        "labels": {
            "closer": t("Zoom in"),
            "farther": t("Zoom out"),
            "fit": t("Fit"),
            "wheel": t("Hold Ctrl to zoom with the wheel"),
            "keys": t("The arrows pan, + and − zoom, and 0 fits"),
        },
    }
    handlers |= {"pick": pick, "want": lambda _: st.session_state.pop(_SENT, None)}
    listeners = {f"on_{name}_change": listener(name, handle) for name, handle in handlers.items()}
    _component(parts[0], "layers", "viewer", *parts[1:])(key=key, data=data, **listeners)


def _underlay(plan: Plan) -> dict[str, str] | None:
    """The plot plan's name. Its data goes only once, and again if the browser asks."""
    if plan.raster is None:
        return None
    name, image, _ = embedded(plan.raster)
    is_sent, st.session_state[_SENT] = st.session_state.get(_SENT) == name, name
    return {"name": name} if is_sent else {"name": name, "image": image}


def show(
    key: str, svg: Svg, wide: bool = False, tallest_vh: int = 66, picking: Picking | None = None
) -> None:
    """A wide picture scrolls sideways on a phone. A plan zooms and pans, and a click selects a unit."""
    if isinstance(svg, Plan):
        _viewed(
            ("plan",), key, svg, {"svg": svg.bare, "tallest": tallest_vh}, picking, svg.study == state.study()
        )
    else:
        _component("picture")(key=key, data={"svg": str(svg), "wide": wide, "tallest": tallest_vh})


def show_for_clicks(key: str, plan: Plan, chosen: int | None = None) -> None:
    """A plan on which any place can be clicked. `clicks` then gives those."""

    def keep(sent: list[dict[str, Any]]) -> None:
        last = st.session_state.get("last click", 0)
        new = [Click(tuple(one["place"]), one["unit"]) for one in sent if one["count"] > last]
        st.session_state["last click"] = max(last, sent[-1]["count"])
        st.session_state.setdefault(f"{key} clicks", []).extend(new)

    _viewed(("plan",), key, plan, {"svg": plan.bare, "tallest": 66}, Picking(chosen), clicks=keep)


def clicks(key: str) -> list[Click]:
    """The clicks not yet dealt with. They wait for the page, so that a field typed just before counts."""
    return list(st.session_state.pop(f"{key} clicks", ()))


def workbench(
    key: str,
    before: Plan,
    after: Plan,
    guide: dict[str, Any] | None,
    on_edit: Callable[[Any], object],
    is_contest: bool = False,
) -> None:
    """Two plans to switch between. The second's units can be moved, with `guide`'s help.

    In a contest nothing is locked, and a finger drags the nearest unit instead of scrolling the page.
    """
    labels = {
        "before": t("Before"),
        "after": t("After"),
        "both": t("Both"),
        "turn": t("Turn"),
        "lock": t("Lock"),
        "unlock": t("Unlock"),
        "hint": t("Drag a unit or a bund"),
        "figures": t("The figures are those after"),
        "estimate": t("Estimate"),
        "fence": t("the fence"),
        "near": t(
            "{name}: {gap} m, and {needed} m are needed", name="{name}", gap="{gap}", needed="{needed}"
        ),
        "meets": t("It runs into {name}", name="{name}"),
    }
    data = {
        "before": before.bare,
        "after": after.bare,
        "guide": guide,
        "isContest": is_contest,
        "labels": labels,
    }
    _viewed(("workbench", "dragging"), key, after, data, Picking(), edit=on_edit)


def play(key: str, frames: list[tuple[Svg, Plan, str]], picking: Picking) -> None:
    """Each frame is a net, a plan and a caption."""
    labels = {
        "play": t("Play"),
        "pause": t("Pause"),
        "back": t("Back"),
        "step": t("Step"),
        "replay": t("Replay"),
    }
    sent = [{"net": net, "plan": plan.bare, "caption": caption} for net, plan, caption in frames]
    _viewed(("player",), key, frames[0][1], {"frames": sent, "labels": labels}, picking)


def play_clock(
    key: str, plan: Plan, net: Svg, events: list[tuple[float, str]], horizon_s: float, picking: Picking
) -> None:
    """Play timed pictures beside their events."""
    data = {
        "plan": plan.bare,
        "net": str(net),
        "events": [(time_s / 60, duration(time_s), words) for time_s, words in events],
        "minutes": horizon_s / 60,
        "language": current_language(),
        "labels": {"play": t("Play"), "pause": t("Pause"), "next": t("Next event"), "time": t("Minute")},
    }
    _viewed(("clock",), key, plan, data, picking)
