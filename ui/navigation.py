"""The pages, in the order of the walk."""

import runpy
from pathlib import Path
from typing import Any

import streamlit as st

from models.text import lookup, mark, t

ROOT = Path(__file__).resolve().parent.parent
WALK = {
    "plant": mark("Plant"),
    "event_trees": mark("Event trees"),
    "escalation": mark("Escalation"),
    "experts": mark("Experts"),
    "bayesian_network": mark("Bayesian network"),
    "petri_net": mark("Petri net"),
    "losses": mark("Losses"),
    "people": mark("People"),
    "layout": mark("Layout"),
}
REFERENCE = {"compare": mark("Compare"), "lessons": mark("Lessons"), "validation": mark("Validation")}
PAGES = WALK | REFERENCE | {"room": mark("Room")}
_THROUGH_APP = "came through app"


def page(name: str) -> Any:
    """A page by the stem of its file, which is also its address."""
    return st.Page(
        ROOT / "pages" / f"{name}.py",
        title=lookup(PAGES[name]),
        url_path="home" if name == "plant" else name,
        default=name == "plant",
    )


def current_page() -> Any:
    """Draw the menu, and return the page that the address asks for."""
    st.set_page_config(page_title="Knockon", layout="wide")
    # Streamlit serves the first page at the root only, so a hidden twin gives it an address of its own.
    twin = st.Page(
        ROOT / "pages" / "plant.py", title=lookup(WALK["plant"]), url_path="plant", visibility="hidden"
    )
    return st.navigation(
        {"": [*map(page, WALK), twin], t("More"): [page(name) for name in PAGES if name not in WALK]},
        position="top",
        expanded=True,  # on a phone, a thirteenth page would fold the menu
    )


def run(chosen: Any) -> None:
    """Run a page, and let it know that `app.py` has run first."""
    st.session_state[_THROUGH_APP] = True
    chosen.run()


def ensure_app_has_run() -> None:
    """On a server that has just started, Streamlit runs a deep link's page without `app.py`."""
    if not st.session_state.pop(_THROUGH_APP, False):
        runpy.run_path(str(ROOT / "app.py"), run_name="__main__")
        st.stop()


def link_to_next(name: str) -> None:
    """The link that ends a page."""
    pages = WALK | REFERENCE
    following = [*pages, "plant"][list(pages).index(name) + 1]
    st.page_link(
        page(following),
        label=t("Next: {page}", page=lookup(pages[following])),
        icon=":material/arrow_forward:",
    )


def links_to_neighbours(name: str) -> None:
    """Links to the page before, unless this is the first, and to the next."""
    pages = WALK | REFERENCE
    if name not in pages:
        return
    if position := list(pages).index(name):
        before = list(pages)[position - 1]
        st.page_link(
            page(before), label=t("Back: {page}", page=lookup(pages[before])), icon=":material/arrow_back:"
        )
    link_to_next(name)
