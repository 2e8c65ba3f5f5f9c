def test_a_table_of_depths_and_areas_is_said_to_be_a_basin(user, tmp_path):
    path = tmp_path / "basin.csv"
    path.write_text("Depth (m),Area (m2)\n0,5000\n2,3000\n4,0\n")
    user.open(path)
    dialog = user.window.importer
    user.type(dialog.name, "L")
    user.settle()
    assert "5,000 m² at the surface" in dialog.question.text()
