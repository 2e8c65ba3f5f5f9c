import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.site import lake_config
from lhfa_core.run import run_and_save
from lhfa_core.storage.results_file import read_results
from tests.support import said


def run_and_reopen(folder, **settings):
    lake = one_lake(folder)
    result, _ = run_and_save(lake, lake_config(lake, {"method": "revised", **settings})[0], folder)
    return result, read_results(folder / f"{lake.name}_results.txt")


def test_partly_estimated_longwave_is_remembered_also_from_an_older_record(lake):
    (lake / "Temperate.lw").write_text("2021-06-28 00:00\t300\n2021-06-28 01:00\t310\n")
    result, reopened = run_and_reopen(lake, outputs="Qtot")
    assert "in gaps estimated" in methods_paragraph(result)[0]
    assert methods_paragraph(reopened) == methods_paragraph(result)
    record = json.loads((lake / "Temperate_run.json").read_bytes())
    del record["estimated"]
    (lake / "Temperate_run.json").write_text(json.dumps(record))
    older = read_results(lake / "Temperate_results.txt")
    assert methods_paragraph(older) == methods_paragraph(result)


def test_an_idealised_basin_is_remembered(example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "lake", ignore=shutil.ignore_patterns("*.bth"))
    result, reopened = run_and_reopen(
        folder, outputs="wTemp", extra_outputs="Qstore", mean_depth="6", resolution="86400"
    )
    assert "idealised basin with a mean depth of 6 m" in methods_paragraph(reopened)[0]
    assert reopened.facts.values == pytest.approx(result.facts.values)


def test_files_of_an_earlier_run_are_named(lake, lhfa):
    lhfa("run", lake, "--format", "csv")
    assert "earlier run" not in lhfa("run", lake)
    assert "not replaced: Temperate_results.csv." in lhfa("run", lake, "--set", "outputs=Qe")


@pytest.fixture
def with_chain(example, tmp_path):
    folder = shutil.copytree(example, tmp_path / "lake")
    settings = {"outputs": "wTemp,Qe,Qsr,Qtot", "extra_outputs": "Qstore", "plot": "N"}
    return folder, *run_and_reopen(folder, **settings, period="2023-07-01 to 2023-07-20")


def test_each_outputs_flags_and_the_chain_come_back(with_chain):
    _, result, reopened = with_chain
    assert result.flags["Qtot"].any() and not result.flags["wTemp"].any()
    np.testing.assert_equal(dict(reopened.flags), dict(result.flags))
    assert reopened.chain_map.grid == result.chain_map.grid
    np.testing.assert_array_equal(reopened.chain_map.depths, result.chain_map.depths)
    np.testing.assert_allclose(
        reopened.chain_map.temperatures, result.chain_map.temperatures, atol=0.00501
    )


def test_a_damaged_part_of_the_record_costs_only_itself(with_chain):
    folder, result, _ = with_chain
    path = folder / f"{result.lake}_run.json"
    record = json.loads(path.read_bytes())
    record["flags"][0]["uint16"] = record["flags"][0]["uint16"][:8]
    path.write_text(json.dumps(record))
    reopened = read_results(folder / f"{result.lake}_results.txt")
    assert said(reopened, 'damaged at "flags"', level="warning")
    assert reopened.config == result.config and reopened.chain_map


def test_a_stored_record_of_format_2_opens_whole():
    """Its lake had no wind for three days, and cooled below 3 °C on 19 November."""
    result = read_results(Path(__file__).parents[2] / "stored" / "record-2" / "Mere_results.txt")
    filled = result.table.index[result.filled_rows("Evap")]
    assert list(filled.day) == [15, 16, 17] and not result.filled_rows("wTemp").any()
    assert result.filling.station == "Shore" and result.filling.errors
    assert "may have been frozen in these periods: 2021-11-19 to" in methods_paragraph(result)[0]
    np.testing.assert_allclose(result.chain_map.temperatures[:, 0], [7, 7.03], rtol=1e-6)
