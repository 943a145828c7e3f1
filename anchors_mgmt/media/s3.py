"""django-storages' S3 backend, with deadlines, and with one error for every failure."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from storages.backends import s3

from anchors_mgmt.media import StorageUnavailable
from anchors_mgmt.outside import Unavailable, calling

# Of silence, so that a large file may take as long as it keeps moving.
TIMEOUT_SECONDS = 5.0
ATTEMPTS = 2


@contextmanager
def _calling_s3() -> Iterator[None]:
    try:
        with calling("storage", BotoCoreError, Boto3Error, ClientError):
            yield
    except Unavailable as error:
        raise StorageUnavailable(str(error)) from error


class S3Storage(s3.S3Storage):
    def __init__(self, **options: Any) -> None:
        # Without a size, a download of any length is held in memory.
        super().__init__(**{"max_memory_size": 32 * 2**20} | options)
        self.client_config: Config = self.client_config.merge(
            Config(
                connect_timeout=TIMEOUT_SECONDS,
                read_timeout=TIMEOUT_SECONDS,
                retries={"mode": "standard", "total_max_attempts": ATTEMPTS},
            )
        )
        # Its own retries would multiply the client's.
        self.transfer_config = TransferConfig(num_download_attempts=1)

    @_calling_s3()
    def _open(self, name: str, mode: str = "rb") -> Any:
        file = super()._open(name, mode)
        # Downloads now. Left to the first read, a failure would cut a response short.
        return file.open(mode)

    _save = _calling_s3()(s3.S3Storage._save)
    delete = _calling_s3()(s3.S3Storage.delete)
    exists = _calling_s3()(s3.S3Storage.exists)
    listdir = _calling_s3()(s3.S3Storage.listdir)
    size = _calling_s3()(s3.S3Storage.size)
