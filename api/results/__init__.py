"""A stored result, in each form that a client can ask for."""
