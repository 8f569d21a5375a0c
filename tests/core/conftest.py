import pytest
from support import Log

from ves_mapper.core import read_files


@pytest.fixture
def read(tmp_path):
    def read(content, name="VES 1.csv", **options):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        read.log = Log()
        return read_files([path], reporter=read.log, **options).readings

    return read
