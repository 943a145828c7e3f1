"""PDF and SVG plumbing."""
