"""Survey plans, the face map's views, inspections after a disaster and the owner's force bands."""
