import json

import pytest

from epiecon.client.inputs import gather_request
from epiecon.client.schemas import installed_schemas
from epiecon.errors import CommandError

INPUTS = {"r0": 2.5, "scenarios": [{"name": "São Paulo"}]}
TEXTS = {
    "plain.json": '{"r0": 2.5,\n "scenarios": [{"name": "São Paulo"}]}\n',
    "request.txt": '\n{"inputs": {"r0": 2.5, "scenarios": [{"name": "São Paulo"}]}}',
    "plain.toml": 'r0 = 2.5  # a guess\n[[scenarios]]\nname = "São Paulo"\n',
}


def gather_inputs(process, file, sets):
    return gather_request(process, installed_schemas, file, sets)["inputs"]


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_are_read_as_editors_save_them(tmp_path, name, encoding):
    for ending in ("\n", "\r\n", "\r"):
        (tmp_path / name).write_bytes(TEXTS[name].replace("\n", ending).encode(encoding))
        assert gather_inputs("seir", tmp_path / name, None) == INPUTS


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "is empty"),
        ('{\n"r0": 2,}', "line 2.* That line is '.r0.: 2,}'"),
        ("```json\n{}\n```", "```json"),
        ('{"r0": 2, "r0": 3}', "given twice"),
        ("[1]", "one object"),
    ],
)
def test_a_broken_file_is_explained(tmp_path, text, complaint):
    (tmp_path / "inputs.json").write_text(text)
    with pytest.raises(CommandError, match=complaint):
        gather_inputs("seir", tmp_path / "inputs.json", None)


def test_set_reaches_into_objects_and_overrides_the_file(tmp_path):
    (file := tmp_path / "sweep.json").write_text('{"inputs": {"starts": {"min": 2, "max": 9}}}')
    sets = ["inputs.starts.max=20", "inputs.burden=peak", "inputs.death_rate=.5", "vary.starts.min=[1, 2]"]
    assert gather_inputs("sweep", file, sets) == {
        "inputs": {"starts": {"min": 2, "max": 20}, "burden": "peak", "death_rate": 0.5},
        "vary": {"starts.min": [1, 2]},
    }


@pytest.mark.parametrize(("process", "inputs"), [("seir", INPUTS), ("sweep", {"process": "seir"}), ("sweep", {})])
def test_a_whole_request_keeps_its_name_and_language_unless_the_flag_names_one(tmp_path, process, inputs):
    request = {"inputs": inputs, "name": "Março", "language": "pt"}
    (file := tmp_path / "request.json").write_text(json.dumps(request))
    assert gather_request(process, installed_schemas, file) == request
    assert gather_request(process, installed_schemas, file, language="en-GB") == request | {"language": "en"}


@pytest.mark.parametrize("text", ['{"population": 500.000, "r0": 1.354}', "population = 500.000\nr0 = 1.354"])
def test_a_file_keeps_its_syntax_but_a_count_that_looks_like_thousands_is_pointed_out(tmp_path, capsys, text):
    (file := tmp_path / "inputs.txt").write_text(text)
    assert gather_inputs("seir", file, None) == {"population": 500, "r0": 1.354}
    warning = capsys.readouterr().err
    assert "population is 500.000" in warning
    assert warning.endswith("If you mean 500000, write it with no point.\n")


def test_a_whole_request_keeps_its_subscriber(tmp_path):
    request = {"inputs": INPUTS, "subscriber": {"newsUri": "https://dashboard.example.org/news"}}
    (tmp_path / "request.json").write_text(json.dumps(request))
    assert gather_request("seir", installed_schemas, tmp_path / "request.json") == request
