"""Stands in for the worker, and does what the uploaded file says: hang, crash, hog memory, or succeed."""

import sys
import time
from pathlib import Path

import psutil

from bim_rc_app.service.attempt import Attempt
from bim_rc_app.service.jobs import Outcome, OutputFile

attempt = Attempt(Path(sys.argv[1]))
task = attempt.read_task()
script = task.model.read_bytes()
attempt.report_progress("Working", 0.25)
if script == b"crash":
    psutil.Process().kill()
if script == b"hog":
    ballast = b"x" * 200_000_000
if script in (b"hang", b"hog"):
    time.sleep(60)

attempt.outputs.mkdir()
content = (task.previous.read_bytes() if task.previous else b"") + script
names = ["results.json", *(["model.rc.ifc"] if "ifc" in task.order.outputs else [])]
for name in names:
    (attempt.outputs / name).write_bytes(content)
files = [OutputFile(name=name, bytes=len(content)) for name in names]
attempt.write_outcome(Outcome(files=files, settings=task.order.settings))
