"""`seacall monitor`: a receive-only watch, with a log and a page."""
