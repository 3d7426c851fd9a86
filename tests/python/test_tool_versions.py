import importlib.metadata

import pytest
from places import ROOT

from cro_py.adapters._modelling.versions import TESTED, joining


@pytest.mark.parametrize("tool", TESTED)
def test_the_extras_pin_what_is_tested(tool):
    first, beyond = TESTED[tool]
    assert f'"{tool}>={first},<{beyond}"' in (ROOT / "pyproject.toml").read_text()


@pytest.mark.parametrize("version", ["2.9", "5.0.0rc1"])
def test_another_version_gets_a_clear_message(version, monkeypatch):
    monkeypatch.setattr(importlib.metadata, "version", lambda _: version)
    with pytest.warns(UserWarning, match=f"not tested with pulp {version}"), joining("pulp"):
        pass
    with (
        pytest.raises(ImportError, match=f"cannot join pulp {version}.*pip install"),
        joining("pulp"),
    ):
        raise AttributeError("no such list")
