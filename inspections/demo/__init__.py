"""A made-up estate to try the product on. None of its places, anchors or records exist."""
