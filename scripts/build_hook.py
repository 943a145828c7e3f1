"""Puts the compiled translations, the templates and the manual into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CarryAssets(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        runpy.run_path(str(root / "anchors_mgmt" / "translations.py"))["compile_translations"]()
        if version != "editable":
            for folder in ("templates", "docs"):
                build_data["force_include"][str(root / folder)] = f"anchors_mgmt/{folder}"
