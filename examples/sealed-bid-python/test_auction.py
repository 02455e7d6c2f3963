import json
import shutil
import subprocess
from pathlib import Path

SCENARIO = Path(__file__).with_name("auction.yaml")


def test_my_auction_is_truthful(tmp_path):
    command = [shutil.which("npx"), "--no-install", "deviations", "run", SCENARIO, "--json", "--out", tmp_path]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert ran.returncode in (0, 1), ran.stderr + ran.stdout
    dsic = json.loads(ran.stdout)["scenarios"][0]["claims"]["dsic"]
    assert dsic["verdict"] in ("proved", "supported"), dsic["summary"]
