CardType:
  members:
    AI:
      object: AnalogInputsType
      description: The analog inputs, on connector CN3.
    DI:
      object: DigitalInputsType
      description: The 16 TTL inputs, on connector CN1.
    EDI:
      object: DigitalInputsType
      description: The 4 extended TTL inputs, on CN3 pins 31 to 34.

AnalogInputsType:
  description: Analog inputs that share one amplifier and one converter.
  members:
    Gain:
      choices: { 1: ±10 V, 2: ±5 V, 4: ±2.5 V, 8: ±1.25 V, 16: ±0.625 V }
      write: true
      description: >-
        The amplifier gain, common to all analog inputs. A change restarts acquisition and updates
        the inputs' ranges.
    ReadInput:
      description: >-
        Takes one reading of an analog input. While acquisition runs, the reading is the input's
        next sample, and the input must be in the scan.
      method:
        inputs:
          Input: [Int32, The input's number.]
        outputs:
          Value: [Double, The reading in the input's engineering units.]
          Code: [Int32, The raw A/D count.]
          Quality:
            [
              Int32,
              "The reading's status code: 0 (Good), unless the input is clipped or its sensor has failed.",
            ]
    SingleReading:
      object: SingleReadingType
      description: Variables that do the same as the method ReadInput.
    <Input>:
      object: AnalogInputType
      description: One analog input.

SingleReadingType:
  description: One reading on request, for clients that cannot call a method.
  members:
    Input:
      variable: Int32
      write: true
      description: >-
        Write an analog input's number to take one reading. The result appears in Value and Code.
    Value:
      variable: Double
      description: The last single reading, in the input's engineering units.
    Code:
      variable: Int32
      description: The raw A/D count of the last single reading.

AnalogInputType:
  description: One analog input, with its mean value and its individual samples.
  members:
    Value:
      analog: Double
      description: >-
        The input's mean over one update period (the live interval), timestamped at its first
        sample. Use this variable for screens and historians.
    Min:
      analog: Double
      description: The input's lowest sample in one update period (the live interval).
    Max:
      analog: Double
      description: The input's highest sample in one update period (the live interval).
    Rms:
      analog: Double
      description: The input's root mean square over one update period (the live interval).
    Sample:
      analog: Double
      description: >-
        The input's individual samples. To get every sample, read the history, or subscribe with
        sampling interval 0 and a large queue.
    Block:
      analog: Float[]
      description: >-
        The input's samples in one update period (the live interval), timestamped at the first
        sample. History returns every sample, in arrays of evenly spaced samples with the same
        quality.
    Code:
      variable: Int32
      description: "The input's latest raw A/D count: 16 bits on the HR model, 12 on the DG."

DigitalInputsType:
  description: A port of digital inputs.
  members:
    Word:
      variable: Int32
      description: All input lines of the port as one number, with line 0 in bit 0.
    <Line>:
      states: ["Off", "On"]
      description: One digital input, after inversion and debounce.
      members:
        RisingEdges:
          variable: Double
          description: The number of changes from false to true since the server started.
