"""The calls that find a vertex."""
