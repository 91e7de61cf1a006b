"""Carries out a Dockerfile with no engine: its folders stand under a temporary root."""

import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from string import Template

from run import ROOT

FOLDERS = re.compile(r"/(?:source|opt/harvestlab|var/\w+/harvestlab)")
IS_ROOT = os.name == "posix" and os.geteuid() == 0


class Image:
    def __init__(self, root, python, arguments):
        self.root, self.arguments, self.user, self.commands = root, arguments, None, {}
        (root / "bin").mkdir()
        (root / "bin/python").write_text(f'#!/bin/sh\nexec {shlex.quote(python)} "$@"\n')
        (root / "bin/python").chmod(0o755)
        self.base = {"PATH": f"{root}/bin:/usr/bin:/bin", "HOME": "/nonexistent"}
        text = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
        for line in text.splitlines():
            if line and not line.startswith("#"):
                word, _, rest = FOLDERS.sub(lambda match: f"{root}{match[0]}", line).partition(" ")
                getattr(self, f"_{word.lower()}")(rest)  # an unknown instruction fails here

    def as_user(self, command, **more):
        """The command as the image would run it."""
        ids = self.user.split(":") if self.user and IS_ROOT else None
        drop = (
            ["setpriv", f"--reuid={ids[0]}", f"--regid={ids[1]}", "--clear-groups"] if ids else []
        )
        variables = [f"{name}={value}" for name, value in (self.variables | more).items()]
        return [*drop, "env", "-i", f"--chdir={self.folder}", *variables, *command]

    def _from(self, rest):
        self.variables, self.folder = dict(self.base), self.root
        shutil.rmtree(self.root / "source", ignore_errors=True)  # no part of the next stage

    def _arg(self, rest):
        name, _, default = rest.partition("=")
        self.arguments.setdefault(name, default.strip('"'))

    def _env(self, rest):
        self.variables |= dict(
            w.split("=") for w in Template(rest).substitute(self.variables).split()
        )

    def _workdir(self, rest):
        self.folder = Path(rest)
        self.folder.mkdir(parents=True, exist_ok=True)

    def _copy(self, rest):
        *sources, target = rest.split()
        if sources[0].startswith("--from"):
            assert sources[1:] == [target]
            assert Path(target).is_dir()
            return
        for source in (ROOT / name for name in sources):
            if source.is_dir():
                shutil.copytree(source, self.folder / target)
            else:
                shutil.copy(source, self.folder / target)

    def _run(self, rest):
        # How this machine reaches its package index. Python's own compiling can wait.
        index = {n: x for n, x in os.environ.items() if re.match("PIP_|SSL_|(?i:https?_proxy)", n)}
        index |= {"HOME": str(Path.home()), "PIP_COMPILE": "no"}
        rest = rest if IS_ROOT else re.sub(r"-[og] \d+", "", rest)
        more = self.arguments | ({} if self.user else index)
        subprocess.run(self.as_user(["sh", "-c", rest], **more), check=True, umask=0o022)

    def _user(self, rest):
        self.user = rest

    def _cmd(self, rest):
        self.commands["start"] = json.loads(rest)

    def _healthcheck(self, rest):
        self.commands["health"] = json.loads(rest.partition("CMD ")[2])

    def _volume(self, rest):
        self.volume = Path(rest)

    def _expose(self, rest):
        self.port = rest

    def make_read_only(self, folder):
        subprocess.run(["chown", "-R", "0:0", folder], check=True)  # or its owner could undo this
        subprocess.run(["chmod", "-R", "a=rX", folder], check=True)
