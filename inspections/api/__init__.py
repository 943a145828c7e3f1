"""Endpoints for the records of this app, and for sites and anchors with their condition."""
