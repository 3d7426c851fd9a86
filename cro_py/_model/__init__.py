"""A problem, a result and the errors."""
