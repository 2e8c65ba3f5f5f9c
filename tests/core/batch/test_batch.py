import multiprocessing
import shutil
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from lhfa_core import LhfaError, run, run_batch
from lhfa_core.base.errors import Cancelled, after_cancelling
from lhfa_core.base.progress import reporting_to
from lhfa_core.batch.executors import dask_cluster
from lhfa_core.batch.running import batch
from lhfa_core.storage.history import History
from tests.support import rename_lake, said, set_line


def many(lake, count):
    for number in range(count):
        folder = shutil.copytree(lake, lake.parent / "all" / f"region {number % 3}" / str(number))
        set_line(folder / "Temperate.hfx", 9, str(100 * number))
        rename_lake(folder, f"Lake{number}")
    return lake.parent / "all"


def test_one_broken_lake_in_thirty(lake, lhfa, tmp_path):
    root, out = many(lake, 30), tmp_path / "out"
    (root / "region 1" / "7" / "Lake7.wnd").write_text("rubbish\nmore rubbish\n")
    assert "Lake7 failed: Lake7.wnd" in lhfa("batch", root, "--out", out, status=1)
    summary = pd.read_csv(out / "summary.csv", index_col="lake")
    assert summary["status"].value_counts().to_dict() == {"ok": 29, "failed": 1}
    assert (out / "summary.png").stat().st_size > 10_000
    for name, row in summary[summary["status"] == "ok"].iterrows():
        lhfa("run", row["source"], "--out", tmp_path / "single")
        single = tmp_path / "single" / f"{name}_results.txt"
        assert (out / name / single.name).read_bytes() == single.read_bytes()
        assert row["Qe"] == pytest.approx(pd.read_csv(single, sep="\t").iloc[:, 3].mean(), rel=1e-4)


def test_zips_namesakes_and_common_settings_on_any_executor(lake, tmp_path):
    with zipfile.ZipFile(tmp_path / "twin.zip", "w") as archive:
        for file in lake.iterdir():
            archive.write(file, file.name)
    (tmp_path / "broken.zip").write_text("no zip")
    with ThreadPoolExecutor(2) as executor:
        study = run_batch(
            [tmp_path, lake], tmp_path / "out", settings={"resolution": 86400}, executor=executor
        )
    summary = study.tables["summary"]
    assert summary["folder"].tolist() == ["Temperate", "Temperate-2", ""]
    assert summary["rows"].tolist()[:2] == [5, 5]
    assert said(study, "broken.zip is not a readable zip")


def test_the_warnings_of_an_export_reach_the_summary(lake, tmp_path):
    (lake / "Temperate.wnd").unlink()
    with ThreadPoolExecutor(1) as executor:
        study = batch([lake], tmp_path / "out", {"outputs": "wTemp"}, executor, ["weather"])
    assert "The weather file has no wind" in study.tables["summary"]["message"][0]


def test_a_bad_common_setting_is_refused_before_any_run(lake, tmp_path):
    with pytest.raises(LhfaError, match="latitude"):
        run_batch([lake], tmp_path / "out", settings={"latitude": 100})
    assert not (tmp_path / "out").exists()


def test_cancel_leaves_no_summary_and_no_partial_file(lake, tmp_path):
    def listener(stage, share):
        if stage and "lakes done" in stage and share > 0:
            raise Cancelled

    with pytest.raises(Cancelled), reporting_to(listener):
        run_batch([many(lake, 12)], tmp_path / "out", settings={"plot": "Y", "outputs": "Qe"})
    assert 0 < len(list((tmp_path / "out").rglob("*_results.txt"))) < 12
    assert not [*(tmp_path / "out").rglob("*.tmp"), *(tmp_path / "out").glob("summary*")]


def test_a_dask_cluster_on_the_loopback_address(lake, lhfa, tmp_path):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=tmp_path / "dask",
    ) as cluster:
        lhfa("batch", many(lake, 3), "--out", tmp_path / "out", "--dask", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == 3
    assert pd.read_csv(tmp_path / "out" / "summary.csv")["status"].tolist() == ["ok"] * 3


def test_a_process_that_dies_does_not_fail_the_other_lakes(lake, tmp_path):
    def listener(stage, share):
        if "lakes done" in (stage or "") and not killed:
            killed.append(multiprocessing.active_children()[0])
            killed[0].kill()

    killed = []
    with reporting_to(listener):
        study = run_batch([many(lake, 3)], tmp_path / "out")
    assert killed and study.tables["summary"]["status"].tolist() == ["ok"] * 3


def test_after_a_cancel_no_worker_replaces_anything(lake, tmp_path, monkeypatch):
    """Like a cluster's, these workers go on after their futures are cancelled."""

    def held(result, *arguments):
        if result.lake != "Lake0":
            waiting.release()
            go_on.wait(60)
        return save_run(result, *arguments)

    def listener(stage, share):
        if "lakes done" in (stage or "") and share > 0 and waiting.acquire(blocking=False):
            raise KeyboardInterrupt

    root, out = many(lake, 2), tmp_path / "out"
    waiting, go_on, save_run = threading.Semaphore(0), threading.Event(), run.save_run
    with ThreadPoolExecutor(2) as executor:
        run_batch([root], out, executor=executor)
        before = (out / "Lake1" / "Lake1_results.txt").read_bytes()
        monkeypatch.setattr(run, "save_run", held)
        with pytest.raises(KeyboardInterrupt) as stop, reporting_to(listener):
            run_batch([root], out, settings={"outputs": "Qe"}, executor=executor)
        go_on.set()
    assert "saved for 1 of 2 lakes" in after_cancelling(stop.value)
    assert (out / "Lake1" / "Lake1_results.txt").read_bytes() == before
    assert History(out / "Lake0", "Lake0").entries()[0].results and not list(out.rglob(".lhfa*"))


def test_a_cluster_that_goes_away_leaves_a_summary(lake, tmp_path):
    from distributed import LocalCluster

    def listener(stage, share):
        if "lakes done" in (stage or ""):
            cluster.close()

    cluster = LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None)
    with cluster, dask_cluster(cluster.scheduler_address) as executor, reporting_to(listener):
        for paths in ([many(lake, 2)], [lake]):  # it stops during the first, and before the second
            study = run_batch(paths, tmp_path / "out", executor=executor)
            assert said(study, "cluster that was to run it stopped", level="warning")
    assert pd.read_csv(tmp_path / "out" / "summary.csv")["status"].tolist() == ["failed"]


def test_means_over_a_small_part_of_the_record_are_a_warning(lake, tmp_path):
    settings = {"method": "revised", "exclude": "wtr 2021-06-29 to 2021-07-30"}
    with ThreadPoolExecutor(1) as executor:
        study = run_batch([lake], tmp_path / "out", settings=settings, executor=executor)
    assert "cover only the 24 rows" in study.tables["summary"]["message"][0]


def test_the_summary_says_when_a_lake_is_calibrated(lake, tmp_path):
    settings = {"method": "revised", "outputs": "Evap", "plot": "N", "turbulent_factor": 1.5}
    settings["ice"] = "2021-06-29 to 2021-06-29"
    with ThreadPoolExecutor(1) as executor:
        study = run_batch(lake, tmp_path / "out", settings=settings, executor=executor)
    message = study.tables["summary"]["message"].iloc[0]
    assert "multiplied by 1.5" in message and "leave out 1 day of ice" in message
