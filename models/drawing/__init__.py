"""Pictures as SVG, for the pages and the report alike. Lines and text take the colour of their page."""
