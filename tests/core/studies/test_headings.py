import numpy as np
import pandas as pd

from lhfa_core import compare_fluxes, compare_schemes, fit_profiles
from lhfa_core.figures.look import LIGHT
from lhfa_core.figures.study_figures import scatter_figure, schemes_figure
from lhfa_core.studies.headings import readable
from tests import schieldge
from tests.support import config, weather


def test_a_table_has_words_units_and_three_digits():
    table = {"flux": np.array(["LE", "ustar"]), "z0m_se": np.array([0.0037671, 0.0])}
    shown = pd.DataFrame(readable(table | {"total_mm": np.array([1234.56, -21.4321])}))
    assert shown.to_dict("list") == {
        "Flux": ["Latent heat (W/m²)", "Friction velocity (m/s)"],
        "Roughness for wind, standard error (m)": [0.00377, 0],
        "Evaporation (mm)": [1235, -21.4],
    }


def test_no_column_is_lost_and_the_figures_name_and_hold_everything():
    frame = weather(days=3)
    schemes = compare_schemes(frame, config())
    series = schemes.tables["series"].set_index("dateTime")
    measured = pd.DataFrame({"H": series["Qh_zeng"], "LE": 3 * series["Qe_zeng"]})
    compared = compare_fluxes(frame, measured, config())
    for study in (schemes, compared, fit_profiles(schieldge.table_ia())):
        assert all(len(readable(table)) == len(table) for table in study.columns.values())
    assert schemes_figure(schemes, LIGHT).axes[1].get_yticklabels()[0].get_text() == "Zeng"
    for axes in scatter_figure(compared, LIGHT).axes:
        (low, high), points = axes.get_xlim(), axes.lines[0].get_xydata()
        assert axes.get_ylim() == (low, high)
        assert low < points.min() and points.max() < high
