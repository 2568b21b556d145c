"""What the numbers of a block are: whose, of which quantity, at which conditions, and in the bundle's units."""
