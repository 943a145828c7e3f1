#!/usr/bin/env python
"""The same program as `karte`."""

import sys

from anchors_mgmt.config.cli import main

if __name__ == "__main__":
    sys.exit(main())
