"""What the pages share. Internal: the public interface is in wom_core."""
