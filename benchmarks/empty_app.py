"""The peer of the browser benchmark: one slider, and a figure that follows it."""

import streamlit as st

st.sidebar.metric("Value", st.sidebar.select_slider("Spacing", range(23), 2))
st.subheader("Empty")
