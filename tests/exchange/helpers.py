from django.core.files.uploadedfile import SimpleUploadedFile

from anchors_mgmt.jobs.models import Job


def places(report):
    return [(each.row, each.column[:1]) for each in report.problems]


class Visit:
    """Someone at the import pages. Each step waits for its job and gives the job's page."""

    def __init__(self, client, worker):
        self.client, self._worker = client, worker

    @property
    def job(self):
        return Job.objects.latest("pk")

    def upload(self, kind, content, name="ledger.csv"):
        data = content.encode() if isinstance(content, str) else content
        return self.post("/import/", {"kind": kind, "file": SimpleUploadedFile(name, data)})

    def send(self, **files):
        """As the page does: several at once, and no kind."""
        sent = [SimpleUploadedFile(f"{name}.csv", text.encode()) for name, text in files.items()]
        return self.post("/import/", {"file": sent})

    def correct(self, page, query="", **changes):
        """Sends the form as a browser would, with these fields changed."""
        url = f"/import/{self.job.pk}/{page}/?{query}"
        shown = {field.name: field.value() for field in self.client.get(url).context["form"]}
        return self.post(url, {key: value or "" for key, value in shown.items()} | changes)

    def commit(self):
        return self.post(f"/import/{self.job.pk}/commit/", {})

    def post(self, url, data):
        with self._worker():
            response = self.client.post(url, data)
        return (self.client.get(response.url) if response.status_code == 302 else response).text


def stored(estate, kind, *keys):
    return [tuple(row[key] for key in keys) for row in estate.export(kind)]


def forces(estate):
    return sorted(stored(estate, "liftoffs", "number", "tested_on", "liftoff_force_kn"))


def findings(estate):
    """Each anchor's findings, without what was found clean."""
    found = {}
    for number, part, state in stored(estate, "findings", "number", "part", "finding"):
        if state != "none":
            found.setdefault(number, set()).add(f"{part or ''}:{state}")
    return found


def said(report):
    return "\n".join([*report.table.notes, *report.warnings, *map(str, report.problems)])
