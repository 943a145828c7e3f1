"""Who may use each route. Each module has `ROUTES`, and may have `furnish(world)`.

`ROUTES` maps a route's name to the least role, and for a route that takes no GET, the method.
In the API, "viewer/manager" gives the role that reads and the one that writes.
`furnish` adds the records that its routes name, and gives their ids by argument name. An id may
be a function, which is called once every area has furnished.
"""
