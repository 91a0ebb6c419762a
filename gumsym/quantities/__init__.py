"""Sources of uncertainty, the quantities made of them, and how they combine."""
