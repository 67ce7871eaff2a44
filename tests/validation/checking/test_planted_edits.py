"""No harmful edit passes, and few harmless ones fail. `make benchmark-gate` plants more."""

import pytest
from edits import score, trials
from programs import PROGRAMS


@pytest.mark.slow
@pytest.mark.usefixtures("spice", "node", "gcc")
@pytest.mark.timeout(900)
def test_no_harmful_edit_passes_and_few_harmless_ones_fail(tmp_path):
    results = [result for name in PROGRAMS for result in trials(name, 200, tmp_path)]
    assert [text for _, effect, passed, text in results if passed and effect == "harmful"] == []
    harmful, _, harmless, failed, _ = score(results)
    assert min(harmful, harmless) >= 150
    assert failed < harmless / 10
