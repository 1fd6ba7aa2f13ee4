"""The pipeline, the command line and the service."""
