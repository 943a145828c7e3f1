"""Drawings, old reports and overview photos, kept with their site."""
