"""What a column's name says (quantity, unit, depth, height), and the one converter of units."""
