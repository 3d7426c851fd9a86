"""The files that we read: models and starts."""
