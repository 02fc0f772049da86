"""The frame, the menu, the sidebar, the visitor's state and link, jobs, and the web server."""
