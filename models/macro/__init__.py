"""SIR-macro and its Ramsey problem, after Borelli and Góes, and Eichenbaum, Rebelo and Trabandt."""
