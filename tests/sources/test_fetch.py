"""`cavalete fetch`, against a server and a proxy of the test's own, on this computer."""

import gzip
import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest

from cavalete.cli import terminal
from cavalete.pipelines.discovery import files_in
from cavalete.sources import limits
from cavalete.sources.fetch import download
from cavalete.sources.fetch.listing import PUBLIC_COPIES, read_list
from cavalete.store.reading import load
from tests.pipelines import toy

PADDING = "\n" * 100_000  # so that a file takes several chunks
FILES = {
    f"/{year}.csv": f"year,municipality_code,AG006\n{year},530010,{year}\n{PADDING}".encode()
    for year in (2020, 2021)
}


class Handler(BaseHTTPRequestHandler):
    """Plays the server's next fault, or else answers well. Asked as a proxy, it answers for any host."""

    def do_GET(self):
        self.server.asked.append((self.path, self.headers.get("Range")))
        fault = self.server.faults.pop(0) if self.server.faults else ""
        content = FILES.get(urlsplit(self.path).path)
        if content is None or isinstance(fault, int):
            return self.send_error(fault or 404)
        if fault == "silent":
            return self.server.over.wait()
        start = 0 if fault == "no ranges" else int(self.headers.get("Range", "=0-").split("=")[1][:-1])
        if start >= len(content):
            return self.send_error(416)
        body = {"wrong": b"<html>Login</html>", "gzip": gzip.compress(content)}.get(fault, content[start:])
        self.send_response(206 if start else 200)
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
        if fault == "gzip":
            self.send_header("Content-Encoding", "gzip")
        if fault != "cut unannounced":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:40_000] if fault in ("cut", "cut unannounced", "stalled") else body)
        return self.server.over.wait() if fault == "stalled" else None

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(monkeypatch):
    for name in ("http_proxy", "https_proxy", "all_proxy"):
        monkeypatch.delenv(name, raising=False)
        monkeypatch.delenv(name.upper(), raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "FIRST_PAUSE", 0)
    servers = []

    def serve(*faults):
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        server.faults, server.asked, server.over = list(faults), [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        servers.append(server)
        return server

    yield serve
    for server in servers:
        server.over.set()
        server.shutdown()
        server.server_close()


@pytest.fixture
def closed():
    """An address that refuses connections, and that nothing else can take meanwhile."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture
def fetch(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CAVALETE_HOME", raising=False)

    def fetch(url, *options, paths=("/2020.csv",)):
        rows = [
            f"{url}{path};{hashlib.sha256(FILES.get(path, b'')).hexdigest()};{path[1:5]};Agência;CC BY"
            for path in paths
        ]
        (tmp_path / "list.csv").write_text(
            "\n".join(["endereço;sha256;ano;fonte;licença", *rows, ""]), encoding="cp1252"
        )
        return cli("fetch", "--list", "list.csv", *options)

    return fetch


@pytest.fixture
def taken(tmp_path):
    """What a run would take from the home."""
    return lambda: {
        f"/{path.name}": path.read_bytes() for path in files_in(tmp_path / "cavalete-home" / "inbox")
    }


def test_fetch_then_run_need_no_other_argument(serve, fetch, cli, tmp_path, monkeypatch):
    server = serve()
    result = fetch(server.url, paths=FILES)
    assert result.exit_code == 0
    assert "Source: Agência. Licence: CC BY." in result.stderr.splitlines()[0]
    toy.install(monkeypatch)
    monkeypatch.setattr(terminal, "refresh", lambda home, request, *_: toy.run(home, *request.paths))
    assert cli("run").exit_code == 0
    assert load("cavalete-home", "volume").to_numpy().tolist() == [[2020, 2020], [2021, 2021]]
    (tmp_path / "cavalete-home" / "inbox" / "fetched" / "2020.csv").unlink()  # the archive has it
    assert "0 downloaded, 2 already here" in fetch(server.url, paths=FILES).stdout
    assert len(server.asked) == 2


def test_years_choose_the_files_and_a_dry_run_asks_for_nothing(serve, fetch, taken):
    server = serve()
    assert f"{server.url}/2021.csv" in fetch(server.url, "--dry-run", paths=FILES).stdout
    assert "no file of 2023. It has 2020-2021" in fetch(server.url, "--years", 2023, paths=FILES).stderr
    assert server.asked == []
    assert fetch(server.url, "--years", "2021-2022", paths=FILES).exit_code == 0
    assert list(taken()) == ["/2021.csv"]


@pytest.mark.parametrize(
    ("faults", "resumed"),
    [
        (["cut", "cut"], [False, True, True]),
        (["cut", "no ranges"], [False, True]),
        (["cut", "wrong"], [False, True, False]),
        (["cut unannounced"], [False, False]),
        (["wrong"], [False, False]),
        ([503, 429], [False, False, False]),
        (["gzip"], [False]),
    ],
)
def test_a_passing_fault_is_overcome(serve, fetch, taken, faults, resumed):
    server = serve(*faults)
    assert fetch(server.url, "--retries", 2).exit_code == 0
    assert taken() == {"/2020.csv": FILES["/2020.csv"]}
    assert [bool(wanted) for _, wanted in server.asked] == resumed


@pytest.mark.parametrize("fault", ["silent", "stalled"])
def test_a_server_that_goes_silent_is_asked_again(serve, fetch, taken, fault):
    result = fetch(serve(fault).url, "--timeout", "0,3", "--retries", 50)
    assert "Trying again" in result.stderr
    assert taken() == {"/2020.csv": FILES["/2020.csv"]}


def test_a_download_that_fails_leaves_nothing_for_a_run_and_the_next_one_resumes_it(serve, fetch, taken):
    server = serve("cut", 500)
    result = fetch(server.url, "--retries", 0)
    assert (result.exit_code, taken()) == (2, {})
    assert fetch(server.url).exit_code == 0
    assert server.asked[-1][1] == server.asked[-2][1] != server.asked[0][1]
    assert taken() == {"/2020.csv": FILES["/2020.csv"]}


def test_a_wrong_or_missing_file_is_named_and_the_others_go_on(serve, fetch, taken, tmp_path):
    server = serve("wrong", "wrong")
    result = fetch(server.url, paths=["/2020.csv", "/2019.csv", "/2021.csv"])
    assert result.exit_code == 2
    assert "2020.csv: what 127.0.0.1" in result.stderr
    assert "HTTP status 404" in result.stderr
    assert len(server.asked) == 4
    assert [path.name for path in (tmp_path / "cavalete-home" / "inbox" / "fetched").iterdir()] == [
        "2021.csv"
    ]


def test_a_reply_over_the_size_limit_is_dropped(serve, fetch, taken, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    assert "over the limit of 1,000 bytes" in fetch(serve().url).stderr
    assert taken() == {}


def test_another_file_of_that_name_is_kept(serve, fetch, taken, tmp_path):
    (folder := tmp_path / "cavalete-home" / "inbox" / "fetched").mkdir(parents=True)
    (folder / "2020.csv").write_bytes(b"earlier")
    fetch(serve().url)
    assert taken() == {"/2020.csv": b"earlier", "/2020 (1).csv": FILES["/2020.csv"]}


def test_a_server_that_is_down_is_not_tried_for_every_file(serve, fetch, closed):
    result = fetch(closed, "--retries", 1, paths=[*FILES, "/2019.csv"])
    assert result.exit_code == 2
    assert (result.stderr.count("Check the connection"), result.stderr.count("not tried")) == (2, 1)


def test_a_proxy_is_honoured_and_its_password_never_shown(serve, fetch, taken, closed, monkeypatch):
    proxy = serve()
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("NO_PROXY", "")
    monkeypatch.setenv("http_proxy", closed.replace("//", "//ana:segredo@"))
    refused = fetch(proxy.url, "--retries", 0).stderr
    assert ("the proxy did not connect" in refused, "segredo" in refused, proxy.asked) == (True, False, [])
    monkeypatch.setenv("http_proxy", proxy.url)
    assert fetch(closed).exit_code == 0
    assert (proxy.asked, list(taken())) == ([(f"{closed}/2020.csv", None)], ["/2020.csv"])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("{url}/a.csv,,,", "row 2: has no hash"),
        ("{url}/a.csv,abc,,", "`abc` is not a hash"),
        ("a.csv,{hash},,", "has no valid address"),
        ("{url}/a.csv,{hash},../a.csv,", "cannot be a file's name"),
        ("{url}/,{hash},,", "cannot be a file's name"),
        ("{url}/a.csv,{hash},,21", "`21` is not a year"),
        ("{url}/a.csv,{hash},,\n{url}/b/A.csv,{hash},,", "row 3: `A.csv` is the name of an earlier"),
    ],
)
def test_a_bad_list_is_refused_before_any_download(cli, serve, tmp_path, row, message):
    server = serve()
    (path := tmp_path / "list.csv").write_text(
        f"url,sha256,name,year\n{row.format(url=server.url, hash='a' * 64)}\n"
    )
    result = cli("fetch", "--list", path, "--home", tmp_path / "home")
    assert (result.exit_code, server.asked) == (2, [])
    assert message in result.stderr


def test_the_public_list_has_both_tables_of_every_year_pinned_and_credited():
    copies = read_list(PUBLIC_COPIES)
    kinds = ("Agregado", "ConsolidadoMunicipio")
    assert [copy.name for copy in copies] == [
        f"{kind}-{year}.csv" for year in range(1995, 2023) for kind in kinds
    ]
    for copy in copies:
        assert copy.url.startswith("https://")
        assert copy.url.endswith(f"_{copy.years[0]}.csv")
        assert ("git_blob_sha1" in copy.hashes, copy.licence) == (True, "ODbL 1.0")


def test_the_public_lists_hashes_are_those_of_the_real_files(data):
    at_hand = [copy for copy in read_list(PUBLIC_COPIES) if "sha256" in copy.hashes]
    assert len(at_hand) == 27
    assert all(copy.is_in(data / "snis" / "providers" / copy.name) for copy in at_hand)
