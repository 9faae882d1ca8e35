"""`ibteach slides`: notebooks with slideshow metadata, as reveal.js decks that work offline."""
