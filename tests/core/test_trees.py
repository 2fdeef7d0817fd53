from crownwise.core.trees import TREE_FIELDS, Layer, fields_of


def test_names_are_unique_and_fit_a_shapefile():
    names = [field.name for field in TREE_FIELDS]
    assert len(set(names)) == len(names)
    assert max(map(len, names)) <= 10


def test_reviewed_crowns_keep_the_order_of_their_fields():
    names = " ".join(fields_of(Layer.MERGED, Layer.REVIEWED, Layer.TOP))
    assert names.startswith(
        "crown_id area_m2 diameter_m n_isols node_id likeness review height_m top_x top_y"
    )
