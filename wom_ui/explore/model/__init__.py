"""The Model page's text and diagram."""
