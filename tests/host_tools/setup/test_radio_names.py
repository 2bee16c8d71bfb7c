import pytest

from seacall.radio.models import MODELS
from seacall_host.formats.radio_names import model_name


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("M710", "icom-m710"),
        (" ic-m710 ", "icom-m710"),
        ("IC–M700 Pro", "icom-m700pro"),
        (7300, "icom-ic7300"),
        ("FT-991A", "yaesu-ft991"),
        ("TS 590SG", "kenwood-ts590sg"),
        ("FT-710", "yaesu-ft710"),
        ("k3", "elecraft-k3"),
    ],
)
def test_a_radio_as_people_name_it(written, name):
    assert model_name(written) == name


def test_each_models_name_and_title_find_it():
    for name, model in MODELS.items():
        assert model_name(name) == name
        if model.baud and name != "rigctld":
            assert model_name(model.title.removesuffix(" module")) == name


@pytest.mark.parametrize("written", ["710", "M700", "icom", "-", "TS-590"])
def test_no_radio_is_guessed(written):
    with pytest.raises(ValueError, match="no radio named"):
        model_name(written)
