import gc

# Starting up and bulk work make millions of objects that live to the end, and the default of 700
# spends a fifth of the time looking for cycles among them.
gc.set_threshold(20_000)
