"""Settings of the REST API."""

from typing import Any

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["anchors_mgmt.api.auth.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["anchors_mgmt.api.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["anchors_mgmt.api.filters.Filters"],
    "DEFAULT_PAGINATION_CLASS": "anchors_mgmt.api.paging.Pages",
    "DEFAULT_SCHEMA_CLASS": "anchors_mgmt.api.schema.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "anchors_mgmt.api.errors.answer_failure",
    "COERCE_DECIMAL_TO_STRING": False,
}
SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Anchor Karte",
    "VERSION": "1",
    "DESCRIPTION": (
        "Dates are ISO 8601, a key ends in its unit, and what is unknown is null. "
        "A write of an array is stored wholly or not at all."
    ),
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "PATH_CONVERTER_OVERRIDES": {"record_id": {"type": "integer", "minimum": 1}},
    "COMPONENT_SPLIT_REQUEST": True,
    # Without the default hook, which would give each app's `kind` and `status` a hashed name.
    "POSTPROCESSING_HOOKS": [
        "anchors_mgmt.api.schema.shorten_path_names",
        "anchors_mgmt.api.schema.add_calculations",
    ],
}
