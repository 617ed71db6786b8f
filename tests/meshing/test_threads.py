"""BLAS has one thread within our calls, and the caller's number after them."""

import pytest
import scipy.linalg  # noqa: F401 (its BLAS is not NumPy's)
from threadpoolctl import threadpool_info, threadpool_limits

import tca
from meshing.threads import one_blas_thread, side_by_side


def counts(_=None):
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def callers_two_threads():
    with threadpool_limits(2, "blas"):
        yield
        assert counts() == {2}


def test_a_call_holds_one_thread():
    within, teeth = set(), {"teeth": 25, "face_width": 20}
    study = tca.Study(pair={"module": 2, "backlash": 0.1}, pinion=teeth, gear=teeth)
    tca.check(study, progress=lambda task, *_: task == "Compiling" or within.update(counts()))
    assert within == {1}


def test_calls_from_two_threads_may_end_in_either_order():
    first, second = one_blas_thread(), one_blas_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert counts() == {1}
    second.__exit__(None, None, None)


def test_jobs_side_by_side_keep_their_order_and_pass_on_an_error():
    assert side_by_side(lambda x: (x, counts()), "a", "b") == (("a", {1}), ("b", {1}))
    with pytest.raises(ZeroDivisionError):
        side_by_side(lambda x: 1 / x, 1, 0)
