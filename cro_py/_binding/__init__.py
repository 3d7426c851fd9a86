"""The C library and the arrays that it takes."""
