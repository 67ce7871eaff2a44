from pathlib import Path

import pytest

from validation import InputError
from validation.core.bodies import body_key, is_sun_or_moon, parse_pair
from validation.core.files import FileSet, write_file
from validation.core.wording import rounded_up, share


@pytest.mark.parametrize(
    ("name", "key"),
    [
        (" MARS ", "mars"),
        ("EM Bary", "emb"),
        ("Earth-Moon Barycenter (3)", "emb"),
        ("La Terre", "earth"),
        ("Júpiter", "jupiter"),
        ("Нептун", "neptune"),
        ("Mars (499)", "mars"),
        ("1 Ceres (A801 AA)", "ceres"),
        ("(4) Vesta", "vesta"),
        ("134340 Pluto", "pluto"),
        ("(2004 MN4)", "2004 mn4"),
        ("85 Io", "85 io"),
        ("Earth (Moon barycentre)", "emb"),
    ],
)
def test_a_name_gives_its_key_and_a_key_gives_itself(name, key):
    assert body_key(name) == body_key(key) == key


def test_an_asteroid_named_like_a_moon_is_no_moon():
    assert not is_sun_or_moon("85 Io")
    assert all(is_sun_or_moon(name) for name in ("Io", "La Lune", "Sol"))


def test_pairs_of_names_with_hyphens():
    assert parse_pair("hale-bopp-earth", ["earth", "hale-bopp"]) == ("hale-bopp", "earth")


def test_rounding_never_changes_the_verdict():
    assert share(1) == "100%"
    assert share(0.9999999) == "99.99999%"
    assert share(1e-7) == "0.00001%"
    assert share(0.52326) == "52.33%"
    assert rounded_up(0.14121) == pytest.approx(0.142)


def test_an_interrupted_write_leaves_the_old_file_and_no_other():
    path = Path("ours.txt")
    write_file(path, "mark: old", "mark")
    with pytest.raises(KeyboardInterrupt), FileSet() as files, files.open(path, "mark") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert (path.read_text(), list(Path().iterdir())) == ("mark: old", [path])
    with pytest.raises(InputError, match="left alone"):
        write_file(path, "new", "another mark")
