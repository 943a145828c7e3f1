"""Rows that one worker at a time claims, and that a sweep sends again if the worker died."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any, ClassVar, Self, TypeVar

from django.conf import settings
from django.db import DatabaseError, connection, models, transaction
from django.db.models import F, Q
from django.utils import timezone
from django_stubs_ext import StrOrPromise

from anchors_mgmt.outside import Unavailable, calling

logger = logging.getLogger(__name__)

LEASE = timedelta(seconds=settings.KARTE_LEASE_SECONDS)

M = TypeVar("M", bound=models.Model, covariant=True)


class Claims(models.QuerySet[M]):
    def waiting(self) -> Self:
        unclaimed = Q(claimed_until=None) | Q(claimed_until__lt=timezone.now())
        return self.filter(unclaimed, finished_at=None)

    def claim(self, pk: int) -> bool:
        until = timezone.now() + LEASE
        return bool(self.waiting().filter(pk=pk).update(claimed_until=until, tries=F("tries") + 1))

    @contextmanager
    def claim_kept(self, pk: int) -> Iterator[None]:
        """Renews the claim while the work lasts, so that only a dead worker's claim runs out."""
        done, claimed = threading.Event(), self.filter(pk=pk).exclude(claimed_until=None)

        def renew() -> None:
            while not done.wait(LEASE.total_seconds() / 4):
                with suppress(DatabaseError):
                    claimed.update(claimed_until=timezone.now() + LEASE)
                connection.close()

        threading.Thread(target=renew, daemon=True).start()
        try:
            yield
        finally:
            done.set()


class Claimable(models.Model):
    WAITING_LABEL: ClassVar[StrOrPromise]

    created_at = models.DateTimeField(default=timezone.now)
    claimed_until = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True, db_index=True)
    tries = models.PositiveIntegerField(default=0)

    objects = Claims.as_manager()

    class Meta:
        abstract = True


def dispatch(task: Any, *ids: object) -> None:
    """Tells a worker once the row is committed. If the broker is away, the sweep will."""

    def send() -> None:
        try:
            with calling("broker", Exception):
                task.delay(*ids)
        except Unavailable as error:
            logger.warning("The broker did not take %s %s: %s", task.name, ids, error)

    transaction.on_commit(send)
