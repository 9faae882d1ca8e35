import re
import subprocess
import sys
import urllib.request

from ibteach.course.cli import main

# As on a Windows machine whose registry calls a script plain text.
PREVIEW = """
import mimetypes, sys
from ibteach.course.cli import main
mimetypes.add_type("text/plain", ".js")
main(["preview", sys.argv[1], "--port", "0"])
"""


def test_a_script_is_served_as_one(tmp_path):
    for name in ("index.html", "loader.js"):
        (tmp_path / name).write_text("")
    command = [sys.executable, "-c", PREVIEW, tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address}loader.js") as reply:
                assert reply.headers["Content-Type"] == "text/javascript"
        finally:
            server.kill()


def test_a_folder_that_is_no_site_is_refused(tmp_path, capsys):
    assert main(["preview", str(tmp_path)]) == 1
    assert "holds no index.html" in capsys.readouterr().err
