"""Navigation and the sidebar."""

import streamlit as st

from ui import navigation, sidebar, state, warm_up

st.set_page_config(page_title="Knockon", layout="wide")
state.begin()
page = navigation.current_page()
sidebar.show()
navigation.run(page)
state.write_address()
warm_up.start()
