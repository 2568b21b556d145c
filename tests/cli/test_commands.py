"""The ``ileos`` command gives the library's numbers, in the units that its columns name."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.assets import ASSETS
from ileos.calibration.validation import validate
from ileos.cli.properties import COMMANDS

PF6, NTF2 = "[C4mim][PF6]", "[C4mim][NTf2]"
EXAMPLE = str(ASSETS / "examples" / "co2_in_bmim_pf6.csv")


# The command's words, the library's arguments, and each column with the factor that turns it into SI.
CASES = {
    "solubility": ("CO2 -T 333.15 -p 2", (333.15, 2e6), {"x_solute": 1}),
    "bubble_pressure": ("CO2 -T 333.15 -x 0.2", (333.15, 0.2), {"p_MPa": 1e6}),
    "henry_constant": ("CO2 -T 300 --p-unit bar", (300,), {"henry_bar": 1e5}),
    "solution_enthalpy": ("CO2 -T 300", (300,), {"enthalpy_kJ_mol": 1e3}),
    "solution_entropy": ("CO2 -T 300", (300,), {"entropy_J_mol_K": 1}),
    "activity_coefficient": ("hexane -T 300", (300,), {"gamma": 1}),
    "liquid_liquid": ("water -T 300", (300,), {"x_solute": 1, "x_il": 1}),
    "phase_split": ("CO2 -T 353 -p 8", (353, 8e6), {"x_solute": 1, "y_il": 1}),
    "loaded_density": ("CO2 -T 313 -p 2", (313, 2e6), {"density_kg_m3": 1}),
    "swelling": ("CO2 -T 313 -p 2 -x 0.1", (313, 2e6, 0.1), {"swelling_percent": 0.01}),
    "density": ("-T 300 -p 50", (300, 50e6), {"density_kg_m3": 1}),
    "compressibility": ("-T 300", (300,), {"compressibility_per_MPa": 1e-6}),
    "expansivity": ("-T 300", (300,), {"expansivity_per_K": 1}),
    "vapor_pressure": ("-T 480 --method zero-pressure --p-unit Pa", (480, "zero-pressure"), {"p_Pa": 1}),
    "vaporization_enthalpy": ("-T 480", (480,), {"enthalpy_kJ_mol": 1e3}),
    "coexistence": ("-T 800", (800,), {"p_MPa": 1e6, "liquid_density_kg_m3": 1, "vapor_density_kg_m3": 1}),
    "critical_point": ("", (), {"T_K": 1, "p_MPa": 1e6, "density_kg_m3": 1}),
    "boiling_point": ("", (), {"T_K": 1}),
    "surface_tension": ("-T 300", (300,), {"surface_tension_mN_m": 1e-3}),
    "viscosity": ("-T 300 350", ([300, 350],), {"viscosity_mPa_s": 1e-3}),
    "heat_capacity": ("-T 300", (300,), {"cp_J_mol_K": 1}),
    "interface_profile": ("-T 300", (300,), {"z_nm": 1e-9, "density_kg_m3": 1}),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_property_equals_the_library(command, table):
    item = COMMANDS[command]
    words, arguments, columns = CASES[item.name]
    solute = words.split()[0] if item.needs_solute else None
    expected = getattr(ileos.system(NTF2, solute), item.name)(*arguments)
    printed = table(command, NTF2, *words.split())
    parts = expected.values() if isinstance(expected, ileos.Results) else [expected]
    for (column, factor), part in zip(columns.items(), parts, strict=True):
        np.testing.assert_allclose(printed[column] * factor, np.ravel(part), rtol=1e-12, equal_nan=False)
    assert set(printed["origin"]) == {expected.origin}


def test_the_three_formats_agree_and_keep_reasons_and_warnings(run, table):
    words = ("solubility", NTF2, "SO2", "-T", 283, "-p", 0.05, 5, "-m", "soft-saft", "--parameters", "published")
    expected = ileos.system(NTF2, "SO2", "soft-saft", "published").solubility(283, [0.05e6, 5e6])
    assert expected.reasons[1]
    shown, parsed = run(*words), json.loads(run(*words, "--format", "json").out)
    assert [row["x_solute"] for row in parsed["rows"]] == [expected[0], None]
    assert table(*words)["x_solute"][0] == pytest.approx(expected[0], rel=1e-12)
    assert table(*words)["reason"][1] == parsed["rows"][1]["reason"] == expected.reasons[1]
    assert all(text in shown.out for text in (f"{expected[0]:.5g}", expected.reasons[1], expected.origin))
    assert parsed["warnings"] == list(expected.warnings) != []
    assert shown.err.splitlines() == [f"warning: {warning}" for warning in expected.warnings]


@pytest.mark.parametrize(
    "words",
    [
        ["-T", "60C", "-p", "10bar", "2000kPa", "3"],
        ["-T", "60", "°C", "-p", "1,2,3"],
        ["--temperature", "333.15K", "-p", "1:3:3"],
        ["-T", "140F", "-p", "10:30bar:3"],
        ["-T=333.15", "-p", "1", "-p", "2, 3"],
    ],
)
def test_values_are_read_as_people_type_them(words, table):
    plain = table("solubility", PF6, "CO2", "-T", 333.15, "-p", 1, 2, 3)
    pd.testing.assert_frame_equal(table("Solubility", "bmim pf6", "carbon dioxide", *words), plain)


def test_units_and_bases(table):
    printed = table(
        "solubility", PF6, "CO2", "-T", "-10C", 20, "-p", 5, "--T-unit", "C", "--p-unit", "bar", "--basis", "molality"
    )
    assert (list(printed["T_C"]), list(printed["p_bar"])) == ([-10, 20], [5, 5])
    x = ileos.system(PF6, "CO2").solubility([263.15, 293.15], 5e5).values
    np.testing.assert_allclose(printed["molality_mol_kg"], x / (1 - x) / 0.28418, rtol=1e-4)


def test_a_family_gives_a_trend_of_one_model_and_set(table):
    printed = table("vapour-pressure", "[Cnmim][NTf2]", "-T", 480)
    assert list(printed["il"]) == [f"[C{n}mim][NTf2]" for n in range(1, 15)]
    assert len(printed[["model", "parameters"]].drop_duplicates()) == 1
    assert list(table("density", PF6, "-n", 2, 8, "-T", 350)["il"]) == ["[C2mim][PF6]", "[C8mim][PF6]"]


def test_edits_reach_only_their_own_model(table):
    printed = table("compare", PF6, "CO2", "-T", 333, "-p", 2, "--set", "patel-teja.kij=0.06").set_index("model")
    assert list(printed.index[printed["origin"] == "edited"]) == ["patel-teja"]
    assert printed["x_solute"]["patel-teja"] == pytest.approx(
        float(ileos.system(PF6, "CO2", "patel-teja", kij=0.06).solubility(333, 2e6)), rel=1e-10
    )


def test_compare_measures_each_model_against_the_bundle(run):
    found = json.loads(run("compare", PF6, "CO2", "--parameters", "published", "--format", "json").out)
    points = ileos.measurements("gas_solubility", PF6, "CO2")
    x = ileos.system(PF6, "CO2", "gc-eos", "published").solubility(points["T_K"], points["p_MPa"] * 1e6)
    summary = {row["model"]: row for row in found["summary"]}
    assert summary["gc-eos"]["aad_percent"] == pytest.approx(
        100 * np.nanmean(np.abs(x.values / points["x_solute"] - 1))
    )
    assert "soft-saft" not in summary
    assert any("soft-SAFT has no published parameters" in warning for warning in found["warnings"])
    assert all(f"x_{model}" in run("compare", PF6, "CO2", "-T", 333.15).out for model in ileos.MODELS)


def test_parameters_follow_their_slope(table):
    printed = table("parameters", PF6, "CO2", "-m", "tpc-psaft", "--parameters", "published", "-T", 313.15, 353.15)
    cold, warm = printed[printed["parameter"] == "kij"]["value"]
    assert warm - cold == pytest.approx(40 * 5.253e-4)
    assert printed["source"].str.contains("Kroon").all()


def test_screen_equals_the_library(table, run, tmp_path):
    words = ("screen", "CO2", "--over", "N2", "-T", "30C", "-p", "5bar", "--liquids", "[Cnmim][BF4]", "--top", 3)
    expected = ileos.screen("CO2", "N2", 303.15, 5e5, liquids=["[Cnmim][BF4]"])[:3]
    printed = table(*words, "--xlsx", tmp_path / "ranking.xlsx")
    assert (
        list(printed["il"])
        == list(expected["il"])
        == list(pd.read_excel(tmp_path / "ranking.xlsx", engine="openpyxl")["il"])
    )
    np.testing.assert_allclose(printed["selectivity"], expected["selectivity"], rtol=1e-12)
    shown = run("screen", "--preset", "flue-gas", "-T", 320, "--liquids", PF6, NTF2).out
    assert all(text in shown for text in ("320 K and 0.1 MPa", "viscosity", PF6))


def test_a_saved_fit_gives_the_fitted_numbers(table, tmp_path):
    saved = tmp_path / "mine.toml"
    fitted = table("fit", EXAMPLE, "-m", "patel-teja", "--no-slope", "--save", saved)
    assert fitted["value"][0] == pytest.approx(
        ileos.fit(EXAMPLE, model="patel-teja", slope=False).table["value"][0], rel=1e-10
    )
    words = ("solubility", PF6, "CO2", "-T", 320, "-p", 2, "-m", "patel-teja")
    loaded = table(*words, "--parameters", saved)
    assert loaded["x_solute"][0] == pytest.approx(
        table(*words, "--set", f"kij={fitted['value'][0]}")["x_solute"][0], rel=1e-10
    )


def test_fit_names_a_bad_row_and_takes_a_columns_meaning(run, tmp_path):
    rows = pd.read_csv(EXAMPLE, skiprows=1).to_csv(index=False, header=["T [°C]", "P", "100 x1", "source"])
    (path := tmp_path / "points.csv").write_text(rows + "40,high,1,mine\n", encoding="utf-8")
    words = ("fit", path, "--liquid", PF6, "--solute", "CO2", "-m", "gc-eos")
    assert "unit" in run(*words, status=2).err
    assert f"line {len(rows.splitlines()) + 1}" in run(*words, "--column", "P=pressure:bar").err


def test_validate_shows_the_stored_results(run, table):
    expected = validate().query("model == 'gc-eos' and solute == 'CO2'")
    printed = table("validate", "-m", "GC-EOS", "--solute", "co2")
    np.testing.assert_allclose(printed["unseen_aad_percent"], expected["unseen_aad_percent"])
    shown = run("validate").out
    overall = expected.set_index("il").loc["all"]
    assert f"{overall['unseen_median_percent']:.1f} ({overall['unseen_aad_percent']:.1f})" in shown
    assert "not testable" in shown


def test_calibrate_passes_on_its_folder(table, monkeypatch, tmp_path):
    """The calibration itself takes minutes, and has its own tests."""
    monkeypatch.setattr("ileos.calibration.calibrate", lambda folder: [folder / "model.toml"])
    assert list(table("calibrate", "--output", tmp_path)["written"]) == [str(tmp_path / "model.toml")]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (f"solubility {PF6} CO2 -T 25 -p 1", "25 °C is 298.15 K"),
        (f"solubility {PF6} CO2 -T 300 -p 1e6", "outside 0 to 100 MPa"),
        (f"solubility {PF6} CO2 -T 300 -p -1", "outside 0 to 100 MPa"),
        (f"solubility {PF6} CO2 -T nan -p 1", "is not a number"),
        (f"solubility {PF6} CO2 -T 300bar -p 1", "not a unit of temperature"),
        (f"solubility {PF6} CO2 -T 300:400:1 -p 1", "needs a count"),
        (f"solubility {PF6} CO2 -T 300:400:9999 -p 1:2:9999", "at most 1,000,000"),
        (f"solubility {PF6} CO2 -T 300", "required: -p"),
        (f"solubility {PF6} CO2 -T 300 -p 1 --set xi", "NAME=VALUE"),
        (f"solubility {PF6} CO2 -T 300 -p 1 --set xi=big", "not a number"),
        (f"solubility {PF6} CO2 -T 300 -p 1 -m gc-eos --set soft-saft.xi=1", "add --model soft-saft"),
        (f"solubility {PF6} CO2 -T 300 -p 1 --parameters missing.toml", "missing.toml"),
        (f"solubility {PF6} CO2 -T 300 -p 1 -m soft-saft --parameters published", "It is covered by"),
        (f"solubility {PF6} CO2 -T 300 -p 1 -m uniquac", "uniquac"),
        ("solubility brine CO2 -T 300 -p 1", "brine"),
        (f"liquid-liquid {PF6} CO2 -T 300", "CO2 is a gas"),
        (f"density {PF6} -n 40 -T 300", "Chain length 40"),
        (f"compare {PF6} CO2 -T 440", "was measured at"),
        ("compare [C13py][NTf2] CO2", "No measurements"),
        (f"compare {PF6} CO2 -p 1", "add -T"),
        ("screen", "Name a gas"),
        ("screen CO2 --over CO2", "two different gases"),
        ("screen --preset exhaust", "Choose from natural-gas"),
        ("validate --property colour", "Choose from"),
        ("validate no-such-folder", "no-such-folder"),
        ("fit missing.csv", "missing.csv"),
        (f"fit --liquid {PF6} --solute CO2 --save points.csv", "must end in .toml"),
    ],
)
def test_bad_input_gets_one_sentence_and_no_output(words, cause, run):
    output = run(*words.split(), status=2)
    assert cause in output.err
    assert not output.out


def test_a_closed_pipe_is_no_error_and_a_table_needs_no_heavy_library():
    script = (
        "import sys; from ileos.cli import main; status = main(sys.argv[1:]);"
        "sys.exit(status or ', '.join({'pandas', 'scipy', 'panel'} & set(sys.modules)) or 0)"
    )
    command = [sys.executable, "-c", script, "density", NTF2, "-T", "300:350:5000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0
