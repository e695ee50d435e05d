"""Navigation and the sidebar."""

from ui import batching, keeping, listening, navigation, sidebar, state, warm_up
from ui.room import presence

state.begin()
with batching.if_requested():
    page = navigation.current_page()
    name = page.url_path or "plant"
    keeping.restore()
    with listening.throughout(), presence.around(name):
        if presence.has_sidebar(name):
            sidebar.show(page.url_path)
        else:
            import streamlit as st

            from ui.assets import asset

            st.html(f"<style>{asset('page.css')}</style>")
        navigation.run(page)
warm_up.start()
