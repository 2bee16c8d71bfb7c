"""Radio telex (M.625), in modes A and B."""
