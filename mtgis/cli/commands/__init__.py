"""A module for each command, and a package for each family of commands."""
