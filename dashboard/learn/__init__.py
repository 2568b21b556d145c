"""What the Learn view teaches from: lessons, the claims of five papers, and a page for each model."""
