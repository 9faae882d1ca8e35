"""The player's panels. Each draws its fixed parts, and returns a function that shows a moment."""
