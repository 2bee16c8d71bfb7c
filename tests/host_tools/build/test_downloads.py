"""The real apt, with its own list of sources, against a server on this computer."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from types import SimpleNamespace

import pytest

from seacall_host.build.downloads import Pinned, fetch
from seacall_host.errors import InputError

pytestmark = pytest.mark.peer

GOOD = b"the source"
FILE = Pinned("pool/main/p/part/part_1.0+ds.orig.tar.xz", hashlib.sha256(GOOD).hexdigest())


@pytest.fixture
def apt(tmp_path, monkeypatch):
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path.split("/")[1])

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path / "site"))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    site, sources = f"http://127.0.0.1:{server.server_port}", tmp_path / "etc/sources.list"
    (tmp_path / "etc/apt.conf.d").mkdir(parents=True)
    sources.touch()
    (tmp_path / "apt.conf").write_text(
        f'Dir::Etc "{tmp_path}/etc"; Dir::State "{tmp_path}"; Dir::Cache "{tmp_path}";'
        ' Acquire::http::Proxy "DIRECT";'
    )
    monkeypatch.setenv("APT_CONFIG", str(tmp_path / "apt.conf"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def serve(name, data):
        path = tmp_path / "site" / name / FILE.path
        path.parent.mkdir(parents=True)
        path.write_bytes(data)
        return f"{site}/{name}/{FILE.path}"

    def add(name, suite, data=None):
        sources.write_text(f"{sources.read_text()}deb {site}/{name} {suite} main\n")
        if data:
            serve(name, data)

    kept = tmp_path / "cache/seacall/part_1.0+ds.orig.tar.xz"
    yield SimpleNamespace(add=add, serve=serve, asked=asked, kept=kept, sources=sources)
    server.shutdown()
    server.server_close()


def refused():
    with pytest.raises(InputError) as error:
        fetch(FILE, "use a checkout")
    assert f"download {FILE.path} from a Debian mirror" in str(error.value)
    assert "or use a checkout" in str(error.value)
    return str(error.value)


@pytest.mark.parametrize("suite", ["bookworm", "trixie", "stable"])
def test_a_browsers_repository_called_stable_is_not_asked_before_debian(apt, suite):
    apt.add("browser", "stable")
    apt.add("debian", suite, GOOD)
    assert fetch(FILE, "").read_bytes() == GOOD
    assert apt.asked == ["debian"]


def test_a_mirror_of_any_name_is_known_by_the_checksum(apt):
    apt.add("browser", "stable")
    apt.add("editor", "stable", b"something else")
    apt.add("mirror", "stable", GOOD)
    assert fetch(FILE, "").read_bytes() == GOOD


def test_a_file_that_debian_has_dropped_comes_from_its_makers(apt):
    apt.add("debian", "trixie")
    assert fetch(FILE._replace(upstream=apt.serve("makers", GOOD)), "").read_bytes() == GOOD
    assert apt.asked == ["debian", "makers"]


def test_a_download_with_the_wrong_checksum_is_not_kept(apt):
    apt.add("debian", "trixie", b"something else")
    assert "has the wrong checksum" in refused()
    assert list(apt.kept.parent.iterdir()) == []


def test_a_missing_file_is_reported_with_the_mirrors_answer(apt):
    apt.add("debian", "trixie")
    assert "404" in refused()
    assert "404" in (apt.kept.parent / "failure.log").read_text()


def test_a_broken_list_of_sources_is_named(apt):
    apt.sources.write_text("nonsense\n")
    assert "repair apt's list of sources" in refused()


def test_with_no_debian_mirror_a_file_saved_as_advised_is_used(apt):
    apt.add("ubuntu", "noble")
    assert f"save it as {apt.kept}" in refused()
    apt.kept.write_bytes(GOOD[:-1])
    assert "there now has the wrong checksum" in refused()
    apt.kept.write_bytes(GOOD)
    assert fetch(FILE, "") == apt.kept
    assert apt.asked == []


def test_a_damaged_copy_in_the_cache_is_fetched_again(apt):
    apt.add("debian", "trixie", GOOD)
    fetch(FILE, "").write_bytes(GOOD[:-1])
    assert fetch(FILE, "").read_bytes() == GOOD
