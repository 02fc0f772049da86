"""Our own files and links, and the numbers that are typed into them."""
