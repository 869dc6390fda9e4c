"""How the commands show their results: a module for each thing shown."""
