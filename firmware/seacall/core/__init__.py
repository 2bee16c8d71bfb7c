"""The clock, the faults, the alarm and the state machine. They import no other part."""
