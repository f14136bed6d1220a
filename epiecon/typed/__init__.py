"""Read what people type after --set. A reader lists the values that a text may mean: one, or several if in doubt."""
