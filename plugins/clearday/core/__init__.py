"""Small tools for every layer: errors, findings, text, progress and the home."""
