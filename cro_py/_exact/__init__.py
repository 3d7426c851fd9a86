"""Proofs in rational arithmetic. Only `proof` and `checker` can be imported without the extra."""
