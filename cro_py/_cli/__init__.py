"""The `cro` command."""
