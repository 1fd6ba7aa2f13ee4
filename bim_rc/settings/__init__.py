"""What the user may set. One module holds each table of the settings file."""
