"""The model searched by evolution, and the proof."""
