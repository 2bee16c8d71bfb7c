"""The services that not every ship uses. Each is one package, loaded when it is wanted."""
