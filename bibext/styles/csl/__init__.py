"""Citation Style Language styles, through pandoc."""
