"""What the panels and the algorithms share. Nothing here is a widget."""
