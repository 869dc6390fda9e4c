"""Small tools for every layer: errors, findings, text, progress, the home and its services."""
