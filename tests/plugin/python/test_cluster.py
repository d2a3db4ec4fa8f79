import os

import pytest
import trimquad
from blocks import write_block
from distributed import Client, LocalCluster
from manual import ROOT, examples


def test_a_failure_costs_only_its_own_row(tmp_path):
    good = [write_block(tmp_path / f"{size}.step", (size, 1, 1)) for size in (1, 2, 3)]
    (tmp_path / "page.step").write_text("<html></html>")
    os.mkfifo(tmp_path / "silent.step")
    bad = [tmp_path / name for name in ("page.step", "absent.step", "silent.step", ".")]
    files = [good[0], *bad, good[1], write_block(tmp_path / "open.step", without_face=0), good[2], good[0]]
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
                      local_directory=str(tmp_path)) as cluster, Client(cluster) as client:
        rows = trimquad.map_props(client, files, density="1 kg/mm3", timeout=3)
        assert trimquad.map_props(client, []) == []
        with pytest.raises(TypeError, match="densty"):
            trimquad.map_props(client, files, densty="1 g/cm3")
    assert [row.file for row in rows] == [str(file) for file in files]
    assert [row.properties.total.mass.mass for row in rows if not row.error] == pytest.approx([1, 2, 3, 1])
    assert all(row.properties is None and row.file in row.error for row in rows[1:5])
    assert rows[6].error and rows[6].properties.is_partial


def test_the_manuals_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for example in examples("python.md", "python"):
        exec(example, names)
    assert len(names["bearing"].bodies) == 4 and names["spin"] > 0 and "<inertial>" in names["urdf"]
    assert [row.error is None for row in names["rows"]] == [True, False]
