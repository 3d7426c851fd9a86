import pytest

import cro_py


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "model").write_bytes(content.encode() if isinstance(content, str) else content)
        return cro_py.read(tmp_path / "model", **options)

    return read
