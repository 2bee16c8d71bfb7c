"""What a scenario expects of its events: reading it, marking a run, and explaining a failure."""
