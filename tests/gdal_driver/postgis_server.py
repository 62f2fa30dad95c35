"""A PostGIS server of the tests' own, on a unix socket."""
import itertools
import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

USER, PASSWORD = "mapper", "Tr0ub4dor"


class Database:
    """One database. `name` opens it in GDAL, and so does plain "PG:" under `environment`."""

    def __init__(self, programs, host, dbname):
        self.programs, self.host, self.dbname = programs, host, dbname
        self.name = f"PG:host={host} port=5432 dbname={dbname} user={USER} password={PASSWORD}"
        self.uri = f"postgresql://{USER}:{PASSWORD}@/{dbname}?host={host}&port=5432"
        self.environment = {**os.environ, "PGHOST": str(host), "PGPORT": "5432", "PGDATABASE": dbname, "PGUSER": USER,
                            "PGPASSWORD": PASSWORD}
        self.psql = [programs / "psql", "-XAtq", "-v", "ON_ERROR_STOP=1"]

    def sql(self, statements):
        """The rows of the result, each as its cells joined by |."""
        return subprocess.check_output([*self.psql, "-c", statements], env=self.environment, text=True).splitlines()

    @contextmanager
    def holding(self, statement):
        """Another session, which has run the statement and stays in its transaction."""
        with subprocess.Popen(self.psql, env=self.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              text=True) as session:
            print(f"BEGIN; {statement}; SELECT 'held';", file=session.stdin, flush=True)
            assert session.stdout.readline() == "held\n"
            yield


@pytest.fixture(scope="session")
def postgres():
    """Starts the server, and gives a function that makes a new database."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    if not found[-1]:
        pytest.skip("PostgreSQL is not installed")
    programs = Path(found[-1]).resolve().parent
    # A socket's path must be short, and the server refuses to run as root.
    with tempfile.TemporaryDirectory(prefix="spread-pg-", dir="/tmp") as name:
        folder = Path(name)
        owner = {"user": 65534, "group": 65534, "extra_groups": []} if os.getuid() == 0 else {}
        if owner:
            os.chown(folder, 65534, 65534)
        (folder / "password").write_text(PASSWORD)
        (folder / "password").chmod(0o644)
        subprocess.run([programs / "initdb", "-D", "data", "-U", USER, "--pwfile=password", "--auth=scram-sha-256",
                        "--no-sync", "--no-locale", "-E", "UTF8"], cwd=folder, check=True, capture_output=True, **owner)
        with open(folder / "log", "w") as log:
            server = subprocess.Popen([programs / "postgres", "-D", "data", "-k", folder, "-p", "5432", "-h", "", "-F",
                                       "-c", "jit=off", "-c", "autovacuum=off"], cwd=folder, stderr=log, **owner)
        try:
            while subprocess.run([programs / "pg_isready", "-q", "-h", folder, "-p", "5432", "-U", USER]).returncode:
                assert server.poll() is None, (folder / "log").read_text()
                time.sleep(0.05)
            Database(programs, folder, "template1").sql("CREATE EXTENSION postgis")
            numbers = itertools.count()

            def new_database():
                made = Database(programs, folder, f"maps{next(numbers)}")
                Database(programs, folder, "postgres").sql(f"CREATE DATABASE {made.dbname}")
                return made
            yield new_database
        finally:
            server.send_signal(signal.SIGQUIT)
            server.wait()


@pytest.fixture
def database(postgres):
    """A new database with PostGIS and no tables."""
    return postgres()
