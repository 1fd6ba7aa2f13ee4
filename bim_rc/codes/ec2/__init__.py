"""EN 1992-1-1:2004, with the recommended values or the UK annex."""
