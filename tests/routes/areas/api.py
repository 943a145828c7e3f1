ROUTES = {"api-spec-list": "viewer/manager", "api-spec-detail": "viewer/manager"}
