"""Live figures: `Live`, its view in the browser, the player, and questions. No mathematics."""
