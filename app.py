"""The dashboard's entry: `streamlit run app.py`."""

from scheduler.ui.shell_navigation import navigation

navigation().run()
