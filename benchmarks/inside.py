"""Runs one function of a benchmark against the store in the environment, and prints its result."""

import json
import os
import resource
import sys
from importlib import import_module

import django


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "anchors_mgmt.config.settings"
    django.setup()
    module, function = sys.argv[1].split(".")
    print(
        json.dumps(
            getattr(import_module(f"benchmarks.{module}"), function)(*json.loads(sys.argv[2]))
        )
    )
