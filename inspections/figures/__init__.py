"""The geometry of the face map and the force chart."""
