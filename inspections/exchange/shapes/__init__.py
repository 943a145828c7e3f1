"""Turns sheets of any usual shape into plain tables, before the importers of each kind.

A sheet is cut into blocks (`blocks`), each of their fields is given a role (`planning`), and each
block is read (`reading`). Whatever the cells do not tell becomes a question (`settling`).
"""
