"""No harmful edit passes, and few harmless ones fail. `make benchmark-gate` plants more."""

import pytest
from edits import score, trials
from programs import PROGRAMS


@pytest.mark.slow
@pytest.mark.usefixtures("spice", "node", "gcc")
@pytest.mark.parametrize("name", PROGRAMS)
def test_no_harmful_edit_passes_and_few_harmless_ones_fail(name, tmp_path):
    results = list(trials(name, 200, tmp_path))
    assert [text for _, effect, passed, text in results if passed and effect == "harmful"] == []
    harmful, _, harmless, failed, _ = score(results)
    assert min(harmful, harmless) >= 30
    assert failed < harmless / 10
