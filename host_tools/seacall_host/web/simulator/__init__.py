"""The simulator in a browser: its runs, its drills, and what an instructor can do."""
