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
      description: The gain of every input. Changing it restarts acquisition; ranges follow.
    ReadInput:
      description: >-
        Takes one reading of an input. While acquisition runs, it gives the input's next sample,
        and refuses an input outside the scan.
      method:
        inputs:
          Input: [Int32, The input's number.]
        outputs:
          Value: [Double, The reading in the input's engineering units.]
          Code: [Int32, The converter's code.]
          Quality:
            [Int32, "The reading's status code: 0 unless it is clipped or its sensor has failed."]
    SingleReading:
      object: SingleReadingType
      description: ReadInput as plain variables.
    <Input>:
      object: AnalogInputType
      description: One analog input.

SingleReadingType:
  description: One reading on request, for clients that cannot call a method.
  members:
    Input:
      variable: Int32
      write: true
      description: Writing an input's number takes one reading of it.
    Value:
      variable: Double
      description: The last single reading, in that input's engineering units.
    Code:
      variable: Int32
      description: The converter's code for the last single reading.

AnalogInputType:
  description: One analog input, as a calm value and as every sample.
  members:
    Value:
      analog: Double
      description: >-
        The mean over the live interval, stamped with the time of its first sample. The tag for
        screens and historians.
    Min:
      analog: Double
      description: The lowest sample of the live interval.
    Max:
      analog: Double
      description: The highest sample of the live interval.
    Rms:
      analog: Double
      description: The root mean square over the live interval.
    Sample:
      analog: Double
      description: >-
        Every sample, in history and to a subscriber that asks for sampling interval 0 and a
        large queue.
    Block:
      analog: Float[]
      description: >-
        The samples of the live interval, stamped with the time of the first. Its history is every
        sample, in blocks of one quality and even spacing.
    Code:
      variable: Int32
      description: "The converter's latest code: 16 bits on an HR, 12 on a DG."

DigitalInputsType:
  description: A port of digital inputs.
  members:
    Word:
      variable: Int32
      description: All lines of the port, with line 0 in bit 0.
    <Line>:
      states: ["Off", "On"]
      description: One digital input, after inversion and debounce.
      members:
        RisingEdges:
          variable: Double
          description: How often the line has turned on since the server started.
