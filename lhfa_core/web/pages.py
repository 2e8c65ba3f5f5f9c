"""The addresses of the upload page."""

import io
import math
import mimetypes
import time
from pathlib import Path
from typing import Any

from flask import (
    Blueprint,
    Flask,
    abort,
    current_app,
    redirect,
    render_template,
    request,
    send_file,
    url_for,
)
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from lhfa_core.base.limits import size_text
from lhfa_core.base.shipped import shipped_folder
from lhfa_core.base.times import duration_text
from lhfa_core.base.wording import counted
from lhfa_core.settings.config import RECOMMENDED
from lhfa_core.version import PROGRAM, __version__
from lhfa_core.web.example import example_zip
from lhfa_core.web.guards import ServerAddress, add_headers, report_policy
from lhfa_core.web.intake import BUSY_KEY, largest_body
from lhfa_core.web.job import DOWNLOAD, Job, LakeOutcome, read_progress
from lhfa_core.web.limits import MEGABYTE, BusyError, TooLargeError
from lhfa_core.web.runs import Run, Runs
from lhfa_core.web.uploads import portable_name, upload_too_large, zip_name

_METHODS: dict[str, dict[str, str]] = {
    "hfx": {},
    "revised": {"method": "revised"},
    "recommended": dict(RECOMMENDED),
}
_FILE_TYPES = {"results": "text/plain", "record": "application/json", "report": "text/html"}
_RETRY_WHEN_BUSY, _RETRY_WHEN_WORKING = "60", "2"  # s

pages = Blueprint("pages", __name__)


def _runs() -> Runs:
    return current_app.extensions["runs"]


def _run(run_id: str) -> Run:
    return _runs().get(run_id) or abort(404)


def _lake(run: Run, number: int) -> LakeOutcome:
    lakes = run.outcome.lakes if run.outcome else []
    if not 1 <= number <= len(lakes) or lakes[number - 1].refusal:
        abort(404)
    return lakes[number - 1]


def _send(path: Path, file_type: str, name: str, as_attachment: bool = True) -> Response:
    try:
        return send_file(path, file_type, as_attachment, portable_name(name), etag=False)
    except FileNotFoundError:  # deleted this moment
        abort(404)


def _run_page(run_id: str, run: Run) -> str:
    outcome = run.outcome
    return render_template(
        "run.html",
        run_id=run_id,
        zip_name=run.zip_name,
        outcome=outcome,
        progress=read_progress(run.folder) if run.process else None,
        waiting_before=_runs().waiting_before(run),
        minutes_left=max(1, math.ceil((run.expiry - time.time()) / 60)) if outcome else None,
    )


@pages.get("/")
def home() -> str:
    limits = _runs().limits
    return render_template(
        "home.html",
        limits=limits,
        megabyte=MEGABYTE,
        too_large=upload_too_large(limits),
        deleted="deleted" in request.args,
    )


@pages.get("/favicon.ico")
def icon() -> Response:
    return send_file(shipped_folder("resources") / "icon.png", "image/png", etag=False)


@pages.get("/example.zip")
def example() -> Response:
    name, content = example_zip(_runs().folder)
    return send_file(io.BytesIO(content), "application/zip", True, name)


@pages.post("/runs")
def start_run() -> Response:
    if reason := request.environ.get(BUSY_KEY):
        raise BusyError(reason)
    upload = request.files.get("lake")
    if upload is None or not upload.filename:
        abort(400, 'No zip was sent. Choose one; a script sends it in the field "lake".')
    if len(request.files.getlist("lake")) > 1:
        abort(400, "Several files were sent. Put all the lakes into one zip.")
    settings = _METHODS.get(request.form.get("method") or "hfx")
    if settings is None:
        abort(400, 'The method must be "hfx" (as the .hfx says), "revised" or "recommended".')
    run_id = _runs().submit(upload.stream, Job(zip_name(upload.filename), settings))
    return redirect(url_for(".show_run", run_id=run_id), 303)


@pages.get("/runs/<run_id>")
def show_run(run_id: str) -> str:
    return _run_page(run_id, _run(run_id))


@pages.get("/runs/<run_id>/results.zip")
def download(run_id: str) -> ResponseReturnValue:
    run = _run(run_id)
    if run.outcome is None:
        return _run_page(run_id, run), 202, {"Retry-After": _RETRY_WHEN_WORKING}
    if not run.outcome.has_results:
        return _run_page(run_id, run), 422
    name = f"{run.zip_name.removesuffix('.zip')}_results.zip"
    return _send(run.folder / DOWNLOAD, "application/zip", name)


@pages.get("/runs/<run_id>/lakes/<int:number>/<any(results, record, report):kind>")
def lake_file(run_id: str, number: int, kind: str) -> Response:
    run = _run(run_id)
    lake = _lake(run, number)
    path = run.folder / lake.files[kind]
    response = _send(path, _FILE_TYPES[kind], path.name, as_attachment=kind != "report")
    if kind == "report":
        response.headers["Content-Security-Policy"] = report_policy(lake.style_hashes)
    return response


@pages.delete("/runs/<run_id>")
@pages.post("/runs/<run_id>/delete")
def delete_run(run_id: str) -> ResponseReturnValue:
    _run(run_id)
    _runs().delete(run_id)
    if request.method == "DELETE":
        return "", 204
    return redirect(url_for(".home", deleted=1), 303)


def _refusal(status: int, title: str, message: object, headers: Any = ()) -> ResponseReturnValue:
    return render_template("refusal.html", title=title, message=message), status, list(headers)


@pages.app_errorhandler(BusyError)
def _busy(error: BusyError) -> ResponseReturnValue:
    return _refusal(503, "The server is busy", error, [("Retry-After", _RETRY_WHEN_BUSY)])


@pages.app_errorhandler(413)
@pages.app_errorhandler(TooLargeError)
def _too_large(error: Exception) -> ResponseReturnValue:
    message = error if isinstance(error, TooLargeError) else upload_too_large(_runs().limits)
    return _refusal(413, "The zip is too large", message)


@pages.app_errorhandler(404)
def _not_found(_: HTTPException) -> ResponseReturnValue:
    kept_for = duration_text(60 * _runs().limits.keep_minutes)
    message = (
        f"Check the address. A run is deleted {kept_for} after it ends, and when the server "
        "stops. To get its results again, send the zip again."
    )
    return _refusal(404, "Nothing is at this address", message)


@pages.app_errorhandler(HTTPException)
def _other_refusal(error: HTTPException) -> ResponseReturnValue:
    return _refusal(error.code or 500, "That did not work", error.description, error.get_headers())


def create_app(runs: Runs, site: ServerAddress) -> Flask:
    # Windows' registry may give these other types, which a browser would then refuse.
    mimetypes.add_type("text/css", ".css")
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__)
    app.extensions["runs"] = runs
    app.config.update(MAX_CONTENT_LENGTH=largest_body(runs.limits), MAX_FORM_PARTS=20)
    app.jinja_env.globals.update(
        program=PROGRAM,
        version=__version__,
        counted=counted,
        duration_text=duration_text,
        size_text=size_text,
    )
    app.before_request(site.refuse_other_sites)
    app.after_request(add_headers)
    app.register_blueprint(pages)
    return app
