"""The Processing provider, with an algorithm for each command."""
