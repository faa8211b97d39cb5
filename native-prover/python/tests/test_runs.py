"""Reports, errors, servers, and runs beside other work."""

import doctest
import inspect
import multiprocessing
import pickle
import random
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import polycert
import pytest
from polycert import _native, _worker

ROOT = Path(__file__).parents[3]
RANK = {"task": "rank", "field": 7, "A": [["x", 1]]}


def test_each_task_is_a_function_with_its_options():
    functions = [getattr(polycert, name) for name in polycert.__all__]
    tasks = [f for f in functions if getattr(f, "__module__", "") == "polycert._tasks"]
    assert len(tasks) == 30
    for function in tasks:
        inputs, options, answer = _native.signature(function.__name__.replace("_", "-"))
        expected = {*inputs, *options, "options"} | ({"claim"} if answer != "none" else set())
        # It is among the keywords that all tasks share.
        expected.discard("fractions")
        assert set(inspect.signature(function).parameters) == expected and function.__doc__


def test_a_report_has_a_result_only_when_accepted():
    report = polycert.run(RANK | {"claim": 0})
    assert (report.verdict, bool(report), report.task) == ("refuted", False, "rank")
    with pytest.raises(polycert.NotAcceptedError, match="A has rank 1"):
        print(report.result)
    assert polycert.run('{"task": "rank", "field": 7, "A": [["x"]]}').result == 1


def test_a_certificate_is_checked_against_its_problem():
    certificate = polycert.run(RANK, certificate=True).certificate
    report = polycert.verify_certificate(certificate)
    assert report.per_hash and report.result == 1 and polycert.run(report.problem).result == 1
    assert polycert.verify_certificate(certificate, problem=RANK).verdict == "accepted"
    assert polycert.verify_certificate(certificate, problem=RANK | {"field": 5}).verdict == "unproven"


def test_errors_are_typed_and_can_be_pickled():
    with pytest.raises(polycert.InputError) as bad:
        polycert.rank("[[x, 1],\n [y, 1]]", field=7)
    assert pickle.loads(pickle.dumps(bad.value)).place.line == 2
    with pytest.raises(polycert.LimitError, match="limits={'degree'") as large:
        polycert.run(RANK, limits={"degree": 0})
    assert pickle.loads(pickle.dumps(large.value)).limit == "degree"
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"ws://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(polycert.ConnectionError):
            polycert.run(RANK, prover=address)
        silent.listen()
        with pytest.raises(polycert.TimeoutError):
            polycert.run(RANK, prover=address, timeout=0.2)


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(polycert.NoteWarning, match="exact fraction") as caught:
        assert polycert.determinant("[[0.25]]", field="QQ").result == "1/4"
    assert caught[0].filename == __file__


def test_a_server_is_checked(prover, liar):
    steps = []
    assert polycert.determinant([["x/2"]], field="QQ", prover=prover, progress=steps.append).result == "1/2*x"
    assert {"progress", "prime", "check"} <= {step["type"] for step in steps}
    assert polycert.determinant([["x/2"]], field="QQ", prover=liar).verdict == "unproven"


def test_text_stays_text_in_a_notebook():
    report = polycert.run(RANK | {"claim": 0})
    report.reason = "<img src=x> $x$"
    assert "<code>&lt;img src=x&gt; $x$</code>" in report._repr_html_()
    assert repr(polycert.run(RANK)).startswith("rank accepted: error probability at most 2^-6")


def test_ctrl_c_stops_a_run_that_would_take_minutes():
    script = """
import polycert, random, signal
# A background job of a shell starts with the signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
a = [[[random.getrandbits(4000) for _ in range(40)] for _ in range(40)] for _ in range(40)]
try:
    polycert.determinant(a, field="QQ", threads=1, progress=lambda step: print(step, flush=True))
except KeyboardInterrupt:
    print("stopped", polycert.rank([[1]], field=2).result)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=60)[0].endswith("stopped 1\n")


def problems():
    rng = random.Random(1)
    rows = [[[[rng.randrange(7) for _ in range(3)] for _ in range(16)] for _ in range(16)] for _ in range(6)]
    return [polycert.Problem({"task": "determinant", "field": 7, "A": a}) for a in rows]


def test_runs_work_in_threads_and_after_a_fork():
    expected = [polycert.run(problem).result for problem in problems()]
    with ThreadPoolExecutor(4) as pool:
        assert [report.result for report in pool.map(polycert.run, problems())] == expected
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert [report.result for report in pool.map(polycert.run, problems())] == expected


def test_the_search_on_a_dask_cluster():
    output = subprocess.check_output([sys.executable, ROOT / "examples/search_with_dask.py"], text=True)
    assert output.startswith("Length 126: the best dimension is ")


def test_the_command():
    run = subprocess.run(
        [sys.executable, "-m", "polycert", "rank", "--field", "7", "-", "--claim", "0"],
        input=b"x",
        capture_output=True,
    )
    assert run.returncode == 1 and b"A has rank 1" in run.stderr


def test_the_manual():
    page = (ROOT / "docs/python.md").read_text().replace("```", "")
    test = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted > 10 and not outcome.failed


@pytest.mark.parametrize("limit", ["RLIMIT_DATA", "RLIMIT_AS"])
def test_the_interpreter_survives_a_job_that_runs_out_of_memory(limit):
    script = f"""
import polycert, resource
polycert.rank([[1]], field=2)
resource.setrlimit(resource.{limit}, (600 << 20, 600 << 20))
for A, order in [([["x + 2"], ["x^2 + 3"]], 4000000), ([["x^4000000"]] * 3, 1)]:
    try:
        polycert.approximant(A, order, field="2^521-1", threads=1)
    except polycert.OutOfMemoryError as error:
        print("ulimit" in str(error), isinstance(error, MemoryError))
print(polycert.rank([[1]], field=2).result)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True True\nTrue True\n1\n"


def test_a_worker_that_started_for_a_bad_problem_serves_the_next(monkeypatch):
    monkeypatch.setattr(_worker, "_idle", [])
    with pytest.raises(polycert.InputError):
        polycert.rank([[0.5]], field=7)
    (waiting,) = _worker._idle
    assert polycert.run(RANK).result == 1
    assert _worker._idle == [waiting]
    waiting.dismiss()


def test_a_worker_that_is_killed_ends_one_job():
    def kill(_):
        for worker in _worker._hired - set(_worker._idle):
            worker.process.kill()

    with pytest.raises(polycert.OutOfMemoryError, match="killed"):
        polycert.approximant([["x + 2"], ["x^2 + 3"]], 2000000, field="2^521-1", progress=kill)
    assert polycert.run(RANK).result == 1


def test_a_frozen_program_runs_jobs_in_its_own_process(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(_worker, "_idle", [])
    assert polycert.run(RANK).result == 1 and not _worker._idle


def test_a_missing_inverse_names_the_keyword_for_fractions():
    assert "`fractions=True` gives its inverse" in polycert.inverse("[[x]]", field=7).reason


def test_a_code_for_the_entries_is_named_beside_the_kind_of_object():
    report = polycert.rank([[2, -1]], field=2, entries="shifts")
    assert report.inputs[0].endswith("read as Python lists, with entries as shifts")


def test_advice_names_keywords_and_the_report_says_what_was_read():
    report = polycert.hermite([[1, 0], [1, [0, 1]]], field=7, claim="[[x, 0], [1, 1]]")
    assert '`echelon="lower"`' in report.reason
    assert report.inputs == [
        "A: 2x2 of degree 1 over GF(7), read as Python lists",
        "claim: 2x2 of degree 1 over GF(7), read as plain text",
    ]
    with pytest.raises(polycert.InputError, match="add `field`$"):
        polycert.rank("[[1]]")


@pytest.mark.parametrize(
    "option",
    [{"security": 40.5}, {"timeout": "5"}, {"prover": 7878}, {"progress": True}, {"limits": 5}],
)
def test_an_option_of_the_wrong_type_is_an_input_error(option):
    with pytest.raises(polycert.InputError, match=next(iter(option))):
        polycert.rank([[1]], field=7, **option)
