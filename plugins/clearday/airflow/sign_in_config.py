"""Flask's settings for the sign-in pages of the home's Airflow."""

import os
from hashlib import sha256

# Browsers share cookies between ports, so two homes would sign each other out.
SESSION_COOKIE_NAME = f"airflow_{sha256(os.fsencode(os.environ['AIRFLOW_HOME'])).hexdigest()[:8]}"
SESSION_COOKIE_SAMESITE = "Lax"
WTF_CSRF_ENABLED = True
WTF_CSRF_TIME_LIMIT = None
