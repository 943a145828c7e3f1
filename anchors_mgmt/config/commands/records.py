"""What the commands on records share."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation
from django.utils.translation import gettext as _

from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Organisation
from anchors_mgmt.accounts.writes import create_organisation
from anchors_mgmt.backup.schema import applied_migrations
from anchors_mgmt.config.language import terminal_language
from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.refusal import Refusal
from inspections.assessment.sweep import reassess_outdated

FIRST_ORGANISATION = "Anchor Karte"

Run = Callable[[argparse.Namespace], int | None]


def say(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def on_the_store_as_it_is(run: Run) -> Run:
    """Turns a refusal into its cause and exit status 1."""

    @wraps(run)
    def guarded(options: argparse.Namespace) -> int | None:
        with translation.override(terminal_language()):
            try:
                return run(options)
            except Refusal as refusal:
                say(refusal)
            except StorageUnavailable as error:
                say(f"{error.advice()} ({error})")
            except DatabaseError as error:
                say(_("The database cannot be used: %(error)s") % {"error": error})
        return 1

    return guarded


def on_records(run: Run) -> Run:
    """The same, on a store that is first brought up to date."""

    @wraps(run)
    def prepared(options: argparse.Namespace) -> int | None:
        _prepare_store(may_upgrade=getattr(options, "upgrades", False))
        return run(options)

    return on_the_store_as_it_is(prepared)


@contextmanager
def migrating_alone() -> Iterator[None]:
    """Another command that starts meanwhile waits, and migrates no tables from under this one."""
    with (settings.KARTE_DATA_DIR / "migrate.lock").open("w") as lock:
        locks.lock(lock, locks.LOCK_EX)
        yield


def is_outdated() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _prepare_store(may_upgrade: bool) -> None:
    """A shared database is upgraded only on purpose, since older servers may be using it."""
    with migrating_alone():
        if is_outdated():
            is_shared = connection.vendor != "sqlite" and applied_migrations()
            if is_shared and not may_upgrade:
                raise Refusal(_("The database is from an older release. Run: karte migrate"))
            say(_("Preparing the database…"))
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        reassess_outdated()


def add_organisation_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--org", metavar="NAME", help="created when new; by default the only one")


def operator_for(options: argparse.Namespace) -> Actor:
    name = FIRST_ORGANISATION if options.org is None else options.org
    return Actor.operator(existing_organisation(options.org) or create_organisation(name))


def existing_organisation(name: str | None) -> Organisation | None:
    if name is not None:
        return Organisation.objects.filter(name=name.strip()).first()
    # The demo does not count once there is a real one.
    found = list(Organisation.objects.filter(is_demo=False) or Organisation.objects.all())
    if len(found) > 1:
        names = ", ".join(sorted(each.name for each in found))
        raise Refusal(_("Choose an organisation with --org: %(names)s") % {"names": names})
    return found[0] if found else None
