"""Sentences made from results, as Markdown, without Streamlit."""
