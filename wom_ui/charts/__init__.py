"""Figures. Each takes tables or results and returns a chart, without Streamlit."""
