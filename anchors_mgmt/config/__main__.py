"""`karte`, for a process that knows its Python but not where the scripts are."""

from anchors_mgmt.config.cli import main

raise SystemExit(main())
