"""From a visitor's choices to curves, measurements and cards: what the Solubility, Pure liquid and Water views share."""
