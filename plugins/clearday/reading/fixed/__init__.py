"""Frames the formats whose records are all of one length."""
