"""The link to share, and the files to take home."""

from urllib.parse import urlencode

import streamlit as st

from models.study import StudyError
from models.text import t

from . import state
from .sections.saving import save_buttons
from .widgets import refusal

_LONGEST_QR = 2200


def button() -> None:
    """Share, and what it opens."""
    share = st.popover(t("Share"), icon=":material/share:", key="share", on_change="rerun")
    if share.open:
        with share:
            _share()


def _share() -> None:
    import segno  # only this popover needs it

    parameters = state.link_parameters()
    if isinstance(parameters, StudyError):
        refusal(parameters)
    else:
        link = f"{st.context.url or ''}?{urlencode(parameters)}"
        st.code(link, language=None, width=420)
        if len(link) <= _LONGEST_QR:
            st.image(
                segno.make(link, error="L", micro=False).svg_inline(scale=4, light="#fff", omitsize=True),
                width=300,
            )
        else:
            st.caption(t("This link is too long for a QR code."))
        if state.visit().has_underlay:
            st.caption(t("The link leaves out the plot plan. The study file has it."))
    save_buttons()
