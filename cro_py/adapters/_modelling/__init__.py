"""What the adapters for modelling tools share.

An adapter reads its tool's model into a `Statement`, which has arrays and `Labels`. All else is
written once: `follower` solves it again after edits, `outcome` gives a status, and `explanation`
answers questions about it in a `Table`.
"""
