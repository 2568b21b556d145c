"""The page around the views, and the state of one visitor."""
