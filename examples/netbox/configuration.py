"""NetBox's conf/configuration.py for trying the example on loopback. Its keys are public, so use it nowhere else."""
import os

ALLOWED_HOSTS = ["127.0.0.1"]
DATABASES = {
    "default": {
        "NAME": "netbox",
        "USER": "netbox",
        "HOST": "127.0.0.1",
        "PORT": os.environ.get("POSTGRES_PORT", "5432"),
        "CONN_MAX_AGE": 300,
    },
}
_redis = {"HOST": "127.0.0.1", "PORT": int(os.environ.get("REDIS_PORT", "6379"))}
REDIS = {"tasks": {**_redis, "DATABASE": 0}, "caching": {**_redis, "DATABASE": 1}}

SECRET_KEY = "only-for-a-server-on-loopback-" * 2
API_TOKEN_PEPPERS = {1: "only-for-a-server-on-loopback-" * 2}

# It reports to nobody, and looks for no updates.
ISOLATED_DEPLOYMENT = True
CENSUS_REPORTING_ENABLED = False
COPILOT_ENABLED = False
RELEASE_CHECK_URL = None
