"""The kernels' cache survives damage."""

import importlib.util

import pytest

SOURCE = """
from meshing.kernels.compiled import entry_kernel

@entry_kernel
def doubled(x):
    return 2 * x
"""


@pytest.mark.parametrize("kept", [0.0, 0.5], ids=["empty", "truncated"])
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_file_is_compiled_again(tmp_path, monkeypatch, suffix, kept):
    def fresh_call():
        spec = importlib.util.spec_from_file_location(__name__, tmp_path / "small.py")
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module.doubled(1.5)

    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    (tmp_path / "small.py").write_text(SOURCE)
    assert fresh_call() == 3
    (file,) = tmp_path.rglob(f"*.{suffix}")
    damaged = file.read_bytes()[: int(kept * file.stat().st_size)]
    file.write_bytes(damaged)
    assert fresh_call() == 3
    assert file.stat().st_size > len(damaged)
