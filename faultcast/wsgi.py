"""The dashboard for a WSGI server of your own: `gunicorn faultcast.wsgi:application`."""

from faultcast.dashboard import expose
from faultcast.serve import build_app, start_background_jobs

expose()
from hosting import Config  # noqa: E402 (it needs expose())

# Where that server listens is not known here, so it counts as the network and needs a sign-in.
_config = Config.from_environment(host="a WSGI server")
application = build_app(_config)
start_background_jobs(_config)
