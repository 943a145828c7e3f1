ROUTES = {"costs": "manager", "cost-report": "manager POST"}
