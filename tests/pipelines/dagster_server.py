"""`cavalete ui` on a free loopback port, and what its pages ask of it."""

import json
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager

import psutil

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=300, pause=0.5):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(pause)
    return found


class Server:
    def __init__(self, process, port):
        self.process, self.port = process, port

    def ask(self, query, **variables):
        body = json.dumps({"query": query, "variables": variables}).encode()
        request = urllib.request.Request(
            f"http://127.0.0.1:{self.port}/graphql", body, {"Content-Type": "application/json"}
        )
        with _DIRECT.open(request, timeout=120) as response:
            return json.load(response)["data"]

    def assets(self):
        assert self.process.poll() is None, "the server ended"
        try:
            return {
                node["assetKey"]["path"][0]
                for node in self.ask("{assetNodes {assetKey {path}}}")["assetNodes"]
            }
        except OSError:
            return set()

    def runs(self):
        """The newest first."""
        fields = "id jobName status repositoryOrigin {repositoryLocationName} tags {key value}"
        found = self.ask("{runsOrError {... on Runs {results {" + fields + "}}}}")["runsOrError"]["results"]
        return [run | {tag["key"]: tag["value"] for tag in run["tags"]} for run in found]

    def run(self, run_id):
        return next(each for each in self.runs() if each["id"] == run_id)

    def outcomes(self, tag):
        """Of the runs that have a tag, once all of them have ended."""
        found = {each["status"] for each in self.runs() if tag in each}
        return found <= {"SUCCESS", "FAILURE"} and found

    def worker_of(self, run_id):
        family = psutil.Process(self.process.pid).children(recursive=True)
        return next(
            each for each in family if any(f"{run_id}.lock" in file.path for file in each.open_files())
        )

    def stale(self, years):
        """Each as `asset year`."""
        nodes = self.ask("{assetNodes {assetKey {path} isPartitioned isMaterializable staleStatus}}")[
            "assetNodes"
        ]
        found = {node["assetKey"]["path"][0] for node in nodes if node["staleStatus"] == "STALE"}
        keys = [node["assetKey"] for node in nodes if node["isPartitioned"] and node["isMaterializable"]]
        query = """query($keys: [AssetKeyInput!], $years: [String!]) {
            assetNodes(assetKeys: $keys) {assetKey {path} staleStatusByPartition(partitions: $years)}}"""
        for node in self.ask(query, keys=keys, years=years)["assetNodes"]:
            statuses = zip(years, node["staleStatusByPartition"], strict=True)
            found |= {
                f"{node['assetKey']['path'][0]} {year}" for year, status in statuses if status == "STALE"
            }
        return found

    def stop_sensor(self, name):
        selector = {
            "repositoryLocationName": "cavalete.pipelines.definitions",
            "repositoryName": "__repository__",
        }
        query = """query($it: SensorSelector!) {
            sensorOrError(sensorSelector: $it) {... on Sensor {sensorState {id}}}}"""
        state = self.ask(query, it=selector | {"sensorName": name})["sensorOrError"]["sensorState"]
        self.ask("mutation($id: String!) {stopSensor(id: $id) {__typename}}", id=state["id"])

    def addresses(self):
        family = psutil.Process(self.process.pid).children(recursive=True)
        sockets = [each for child in family if child.is_running() for each in child.net_connections()]
        return {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}


@contextmanager
def serving(command, log, **options):
    port = free_port()
    with log.open("w", encoding="utf-8") as output:
        arguments = [*map(str, command), "--port", str(port)]
        process = subprocess.Popen(arguments, stdout=output, stderr=subprocess.STDOUT, **options)
    try:
        server = Server(process, port)
        wait_for(server.assets)
        yield server
    except BaseException:
        print(log.read_text(encoding="utf-8")[-8000:])
        raise
    finally:
        family = psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
        process.terminate()
        process.wait(120)
        for leftover in psutil.wait_procs(family, timeout=5)[1]:
            leftover.kill()
