import json

import numpy as np
import pytest

import propus_alg as pa


def test_the_shapes_that_a_search_prints(load, F, F3x3):
    records = [F.to_dict(), F3x3.to_dict()]
    assert load(json.dumps(records[0], indent=2)) == F
    assert load(json.dumps(records)) == [F, F3x3]
    assert load("\n".join(map(json.dumps, records))) == [F, F3x3]
    assert load(json.dumps({"families": records, "complete": True, "seconds": 0.5})) == [F, F3x3]
    assert load(json.dumps({"families": [], "complete": False})) == load("[]") == []


def test_json_pasted_from_elsewhere(load, F):
    assert load(f"```json\n{json.dumps(F.to_dict())}\n```") == F
    assert load(json.dumps(F.to_dict() | {"group": [47.0]})) == F


def test_a_matrix_with_long_rows(load, F):
    text = json.dumps({"family": F.to_dict(), "matrix": F.matrix().tolist()})
    assert np.array_equal(load(text), F.matrix())
    with pytest.raises(pa.InputError, match=r"row 188 of .* has an entry other than"):
        load(text.replace("1]]", "11]]"))


def test_a_matrix_of_numbers_or_of_signs(load, H):
    strings = ["".join("+" if entry > 0 else "-" for entry in row) for row in H]
    for value in H.tolist(), strings, {"order": 12, "matrix": H.tolist()}, {"matrix": strings}:
        assert np.array_equal(load(json.dumps(value)), H)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, '"version" is 3, but this release reads up to 2'),
        ({"format": "geojson"}, '"format" is "geojson"'),
        ({"A": [1, 2.5]}, "2.5"),
        ({"A": [1, 47]}, "47"),
        ({"group": "many"}, "many"),
        ({"families": 3}, '"families" must be a list'),
        ({"matrix": [[1, 1], [1]]}, 'row 2 of "matrix" must have 2 entries'),
        ({"matrix": [[1, 1], [1, 257]]}, 'row 2 of "matrix" has an entry other than'),
    ],
)
def test_bad_values_are_named(change, message, load, F):
    with pytest.raises(pa.InputError, match=message) as caught:
        load(json.dumps(F.to_dict() | change))
    assert not isinstance(caught.value, pa.NotAFamily)


def test_errors_say_where(load, F):
    good, wrong = json.dumps(F.to_dict()), json.dumps(F.to_dict() | {"D": list(range(18))})
    with pytest.raises(pa.InputError, match="line 2: not valid JSON at column"):
        load(f"{good}\n{good[:-9]}")
    with pytest.raises(pa.InputError, match=r"line 3: .*group"):
        load(f'{good}\n\n{{"A": []}}')
    with pytest.raises(pa.NotAFamily, match="family 2"):
        load(f"[{good}, {wrong}]")
    with pytest.raises(pa.InputError, match="'A' appears twice"):
        load(good[:-1] + ', "A": []}')


def test_deep_nesting_is_a_clean_error(load):
    with pytest.raises(pa.InputError, match="cannot be read"):
        load('{"A": ' + "[" * 200_000)
