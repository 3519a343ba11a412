from tui import diagnostics
from tui.diagnostics import diagnostics_path, record


def test_a_token_stays_out_of_the_diagnostics():
    record(OSError("cannot reach nats://" + "s3cret" + "@127.0.0.1"))
    assert "cannot reach nats://127.0.0.1" in diagnostics_path().read_text()


def test_a_recurring_fault_is_written_once_and_a_full_file_is_set_aside(monkeypatch):
    def fault(error):
        try:
            raise error
        except Exception as caught:
            return caught

    for _again in range(3):
        record(fault(KeyError("first")))
    assert diagnostics_path().read_text().count("KeyError: 'first'") == 1
    monkeypatch.setattr(diagnostics, "MAX_SIZE", 200)
    record(ValueError("second"))
    assert "first" not in diagnostics_path().read_text()
    assert "first" in diagnostics_path().with_suffix(".log.1").read_text()
