"""The plain three-list join, for any group. It needs no parity, so it also checks the fibre join."""
