import pytest


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8", name="data.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save
