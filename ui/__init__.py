"""The dashboard's session state, widgets, charts and page sections."""
