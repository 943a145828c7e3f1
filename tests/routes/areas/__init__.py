"""Who may use each route. Each module has `ROUTES`, and may have `furnish(world)`.

`ROUTES` maps a route's name to the least role, and for a route that takes no GET, the method.
`furnish` adds the records that its routes name, and gives their ids by argument name.
"""
