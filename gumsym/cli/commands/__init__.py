"""One module for each command, which `app` imports when that command is asked for."""
