"""From a firm's file to its `History`. `read.py` runs the steps in order."""
