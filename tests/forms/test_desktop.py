import pytest
from qgis_window import play


@pytest.mark.parametrize("script", ["from_files", "editing"])
def test_a_user_in_the_real_window(script, installed_profile, small_survey, tmp_path):
    """The steps, and what must hold after each, are in sessions/."""
    outcome = play(script, installed_profile, tmp_path, SESSION_FILES=small_survey[0].parent)
    assert outcome == "done", outcome
