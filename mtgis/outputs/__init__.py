"""From layers and surveys to the files that users hand on."""
