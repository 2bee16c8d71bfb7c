import json

from seacall.radio.models import MODELS
from seacall_host.cli import main


def test_one_model_a_line_with_its_name_first(capsys):
    assert main(["radios"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines] == list(MODELS)


def test_json(capsys):
    assert main(["radios", "--json"]) == 0
    models = {row["name"]: row for row in map(json.loads, capsys.readouterr().out.splitlines())}
    assert list(models) == list(MODELS)
    assert (models["icom-m803"]["baud"], models["sa818"]["bands"]) == (4800, ["vhf"])
    for field, names in (
        ("usb_only", ["icom-ic705", "yaesu-ft891"]),
        ("own_dsc", ["icom-m802", "icom-m803"]),
        ("blind", ["icom-m710"]),
    ):
        assert [name for name in models if models[name][field]] == names
