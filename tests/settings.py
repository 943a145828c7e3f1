import atexit
import os
import shutil
import tempfile

# Never the developer's own data folder or mail server.
os.environ["KARTE_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="karte-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("EMAIL_URL", "KARTE_URL"):
    os.environ.pop(_name, None)

from anchors_mgmt.config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
WHITENOISE_AUTOREFRESH = True
