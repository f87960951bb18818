// Made-up files in the shapes that instruments save. Each holds 0.5, 1 and 1.5 V.
import { expect, test } from "@jest/globals";
import { replayLines } from "../../server/cli/check/replays.js";
import { parseRecording } from "../../server/config/recording/recording.js";
import { complaintOf, saved, withCard } from "./samples.js";

const KEYSIGHT = `x-axis,1,2
second,Volt,Volt
-4.0E-03,,
-2.0E-03,+5.0E-01,-1.0E+00
+0.0E+00,+1.0E+00,-2.0E+00
+2.0E-03,+1.5E+00,-3.0E+00`;
const PICOSCOPE =
  "Time;Channel A;Channel B\n(us);(V);(mV)\n\n0,0;7;500,0\n2,5;7;1000,0\n5,0;7;1500,0";
const TEKTRONIX = `Model,MSO2024B
Horizontal Units,s
Sample Interval,4e-05
Vertical Units,V,V
Label,,
TIME,CH1,CH2
-4.0e-05,7,0.5
0,7,1
4.0e-05,7,1.5`;
const TEKTRONIX_TDS = `Record Length,3.000000e+00,,  -0.000100,   0.50000,
Source,CH1,,   0.000000,   1.00000,
,,,   0.000100,   1.50000,`;
const SIGLENT = `Record Length,Analog:3
Sample Interval,CH1:0.01
Vertical Units,CH1:V,,
Source,CH1
Second,Value
0.00,0.5
0.01,1
0.02,1.5`;

test.each<[string, string, number, string?]>([
  ["Keysight", KEYSIGHT, 500, "1"],
  ["Rigol", "X,CH1,Start,Increment,\nSequence,Volt,-1e-02,5e-03\n0,0.5,\n1,1.0,\n2,1.5,", 200],
  ["Rigol, with no time column", "CH1V,t0 =-1e-02, tInc = 1e-04,\n0.5,,\n1.0,,\n1.5,,", 10_000],
  ["Rigol, with units in the header", "Time(s),CH1(V),CH2(V)\n0,7,.5\n1,7,1\n2,7,1.5", 1, "ch2"],
  ["PicoScope", PICOSCOPE, 400_000, "Channel B"],
  ["Tektronix", TEKTRONIX, 25_000, "CH2"],
  ["Tektronix TDS", TEKTRONIX_TDS, 10_000],
  ["Siglent", SIGLENT, 100],
  ["a logger with a count", "nr,time_ms,U/mV\n1,0,500\n2,20,1000\n3,40,1500", 50],
  ["a logger that states its rate", "Sample rate,2 kHz\nU\n0.5\n1\n1.5", 2000],
  [
    "a dated title and numbered channels",
    "2024-03-01\nt [min],101\n0,0.5\n1,1\n2,1.5",
    1 / 60,
    "101",
  ],
  [
    "a clock at midnight",
    "Date,Time,U\n1/2/24,23:59:58,.5\n2/2/24,0:00:00,1\n2/2/24,0:00:02,1.5",
    0.5,
  ],
  ["a clock at noon", "Time,U\n11:59:59 AM,0.5\n12:00:00 PM,1\n12:00:01 PM,1.5", 1],
  ["a temperature that is headed T", "time (s),T\n0,0.5\n1,1\n2,1.5", 1, "T"],
  ["a controller's MV, which is no unit", "t (s),MV\n0,0.5\n1,1\n2,1.5", 1],
])("the file of %s gives its volts and its rate", (_name, text, rateHz, column = undefined) => {
  const recording = parseRecording(text, "f", { column });
  expect([...recording.volts]).toEqual([0.5, 1, 1.5]);
  expect(recording.rateHz).toBeCloseTo(rateHz, 6);
});

test.each<[string, RegExp, (string | number)?]>([
  ["time,U\n0,1\n1,2", /line 1.*unit of the column "time".*give rateHz/],
  ["Time,U\n12:30,1\n12:31,2", /give rateHz/],
  ["Sample interval,100\nU\n1\n2", /does not state its sample rate; give rateHz/],
  ["t (s),U\n0,1\n1,2\n2,2\n4,2\n5,2", /line 5.*not evenly spaced/],
  ["t (s),U\n0,1\n0,2", /not evenly spaced/],
  ["t (s),U\n0,1\n1,2\nt (s),U\n0,1", /line 4/],
  ["t (s),U\n0,1\n1,2", /column 1, headed "t \(s\)", is the time/, 1],
  ["t (s),U,U\n0,1,2\n1,2,3", /columns 2 and 3 both match "U"/, "U"],
  ["t (s),U\n0,1\n1,2", /no column "3"; give its number, from 1 to 2/, 3],
  [PICOSCOPE, /which column.*"Channel A" or "Channel B"/],
])("%j is refused with the remedy", (text, expected, column = undefined) => {
  expect(complaintOf(() => parseRecording(text, "f", { column }))).toMatch(expected);
});

function checked(text: string, keys: string): string {
  saved(text, "scope.csv");
  const signals = `{ 0: { kind: replay, file: scope.csv, ${keys} } }`;
  return [...replayLines(withCard(`simulator: { signals: ${signals} }`).cards[0])].join("\n");
}

test.each([
  ['column: "1"', /500 Hz: 0.5 to 1.5 V.*column 2, headed "1", in Volt, at the file's own rate/s],
  ['column: "2"', /-3 to -1 V.*column 3, headed "2"/s],
  ['column: "3"', /column 3, headed "2"/],
  ["column: 1", /column 2, headed "1"/],
  ["column: 2, rateHz: 10", /at 10 Hz.*column 2, headed "1", in Volt\..*write column: "2"/s],
])("check names the column that %s takes from numbered channels", (keys, expected) => {
  expect(checked(KEYSIGHT, keys)).toMatch(expected);
});

test("check tells of a unit that is no voltage, and of a rate that cannot be simulated", () => {
  expect(checked("t (s),p (bar)\n0,1\n1,2", "")).toContain('in "bar" but taken as volts');
  expect(complaintOf(() => checked("t (ns),U\n0,1\n1,2", ""))).toMatch(
    /1000000000 Hz; give a rateHz/,
  );
});
