"""Every code of every type against thermocouple-its90, which shares no code with the server."""

import json
import subprocess

import pytest
import thermocouple_its90
from harness import ROOT

MILLIVOLTS_PER_CODE = 10_000 / 32768 / 16
CODES = range(-700, 4200)
# The ranges of NIST's inverse functions, in °C.
RANGES = {
    "B": (250, 1820),
    "E": (-200, 1000),
    "J": (-210, 1200),
    "K": (-200, 1372),
    "N": (-200, 1300),
    "R": (-50, 1768.1),
    "S": (-50, 1768.1),
    "T": (-200, 400),
}
JUNCTIONS = [0, 25, 70]
CONVERT = """
import { conversionFor, converterFor } from "./dist/signals/conversion.js";
const [types, junctions, codes] = JSON.parse(process.argv[1]);
const read = (type, coldJunction) => {
  const thermocouple = { type, coldJunction, amplifierGain: 1 };
  const converter = converterFor(conversionFor({ thermocouple }, 16, 16));
  return codes.map((code) => converter.value(code));
};
const byType = types.map((type) => [type, junctions.map((junction) => read(type, junction))]);
console.log(JSON.stringify(Object.fromEntries(byType)));
"""


@pytest.fixture(scope="module")
def readings():
    """By type and junction, the temperature of each code, or None where it is Bad."""
    request = json.dumps([list(RANGES), JUNCTIONS, list(CODES)])
    command = ["node", "--input-type=module", "--eval", CONVERT, request]
    return json.loads(subprocess.check_output(command, cwd=ROOT))


@pytest.mark.parametrize("letter", RANGES)
def test_each_code_is_within_a_hundredth_of_a_degree_or_bad_outside_the_range(readings, letter):
    reference = thermocouple_its90.get(letter)
    lowest, highest = (reference.emf(celsius) for celsius in RANGES[letter])
    for junction, temperatures in zip(JUNCTIONS, readings[letter], strict=True):
        assert temperatures[0] is None and temperatures[-1] is None
        for code, celsius in zip(CODES, temperatures, strict=True):
            millivolts = code * MILLIVOLTS_PER_CODE + reference.emf(junction)
            if lowest <= millivolts <= highest:
                assert celsius == pytest.approx(reference.temperature(millivolts), abs=0.01)
            else:
                assert celsius is None
