"""Mode B of M.625, which sends each character twice, and NAVTEX, which uses it."""
