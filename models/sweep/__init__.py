"""Any process, over lists of input values."""
