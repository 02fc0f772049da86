"""From a firm's file to its `History`."""
