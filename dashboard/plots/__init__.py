"""From a visitor's choices to curves, measurements and cards: what Solubility, Pure liquid and Water share."""
