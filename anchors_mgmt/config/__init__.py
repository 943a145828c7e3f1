import atexit
import gc

# Starting up and bulk work make millions of objects that live to the end, and the default of 700
# spends a fifth of the time looking for cycles among them.
gc.set_threshold(20_000)
# The last collection takes half a second, to free what the system is about to take back.
atexit.register(gc.freeze)
