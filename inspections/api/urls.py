from django.urls import path

from anchors_mgmt.api.base import routes
from inspections.api import (
    anchors,
    cells,
    diagnosis,
    entries,
    imports,
    inspections,
    jacks,
    notices,
    photos,
    planning,
    read_only,
    sites,
    slope_findings,
    slopes,
    vocabulary,
    work,
)

urlpatterns = [
    *routes(
        {
            "sites": sites.Sites,
            "site-grades": sites.SiteGrades,
            "site-closures": diagnosis.SiteClosures,
            "anchors": anchors.Anchors,
            "inspections": inspections.Inspections,
            "findings": entries.Findings,
            "force-tests": entries.ForceTests,
            "jacks": jacks.Jacks,
            "photos": photos.Photos,
            "slope-findings": slope_findings.SlopeFindings,
            "slope-photos": slope_findings.SlopePhotos,
            "work-orders": work.WorkOrders,
            "closures": work.Closures,
            "load-cells": cells.LoadCells,
            "load-cell-readings": cells.Readings,
            "slope-checks": slopes.SlopeChecks,
            "callouts": planning.Callouts,
            "called-sites": planning.CalledSites,
            "planned-anchors": planning.PlannedAnchors,
            "construction-tests": read_only.ConstructionTests,
            "disagreements": read_only.Disagreements,
            "imported-files": read_only.ImportedFiles,
            "notices": notices.Notices,
        }
    ),
    path("imports/", imports.Imports.as_view(), name="api-imports"),
    path("survey-shares/", planning.Shares.as_view(), name="api-survey-shares"),
    path("force-bands/", planning.ForceBands.as_view(), name="api-force-bands"),
    path("vocabulary/", vocabulary.Vocabulary.as_view(), name="api-vocabulary"),
]
