"""The procedures that every ship has, the routing of calls to them, the journal and health."""
