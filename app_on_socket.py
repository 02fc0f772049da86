"""The dashboard without its own web server, which Streamlit cannot put on a Unix socket."""

from wom_ui.shell import frame

frame.run()
