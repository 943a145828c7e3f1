"""Turns sheets of any usual shape into plain tables, before the importers of each kind.

A sheet is cut into blocks (`blocks`), each of their fields is given a role (`planning`), and each
block is read (`reading`). Whatever cannot be told from the cells becomes a question.
"""
