"""Addresses of this dashboard, and QR codes of them that can fill the screen."""

from collections.abc import Mapping
from functools import lru_cache
from urllib.parse import urlencode, urlsplit

import streamlit as st

from models.text import t

from .assets import asset
from .navigation import PAGES

LONGEST_LINK = 2200
_MARKUP = """<figure><img><button></button></figure>
<dialog><img><div><p></p><strong></strong><button></button></div></dialog>"""


def link(parameters: Mapping[str, str], page: str | None = None) -> str:
    """To another page, or by default to this one."""
    address = st.context.url or ""
    if page:
        parts = urlsplit(address)
        folder, _, last = parts.path.rpartition("/")
        address = parts._replace(path=f"{folder if last in ('', *PAGES) else parts.path}/{page}").geturl()
    return f"{address}?{urlencode(parameters)}" if parameters else address


def warn_if_local() -> None:
    """A code that says localhost leads each phone to itself."""
    host = urlsplit(st.context.url or "").hostname or ""
    if host in ("localhost", "::1", "0.0.0.0") or host.startswith("127."):
        st.caption(
            t(
                "Phones cannot reach {host}. Open Knockon by this computer's network address, or host it.",
                host=host,
            )
        )


def show(key: str, address: str, side: str, code: str = "", hint: str = "") -> None:
    """`side` is a CSS length. At full screen, `hint` and `code` stand beside it."""
    labels = {"alt": t("QR code"), "open": t("Full screen"), "close": t("Close")}
    st.components.v2.component("knockon_qr", html=_MARKUP, css=asset("qr.css"), js=asset("qr.js"))(
        key=key, data={"image": _image(address), "side": side, "code": code, "hint": hint, "labels": labels}
    )


@lru_cache(maxsize=64)
def _image(address: str) -> str:
    import segno  # few runs need it

    return str(segno.make(address, error="L", micro=False).svg_data_uri(light="#fff", omitsize=True))
