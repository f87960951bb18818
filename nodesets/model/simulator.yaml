CardType:
  members:
    Simulator:
      object: SimulatorType
      optional: true
      description: The pins and faults of a simulated card. A real card has no such object.

SimulatorType:
  description: The pins and faults of a simulated card, for use as a test bench.
  members:
    AI:
      object: SimulatedInputsType
      description: The analog input pins.
    DI:
      variable: Int32
      write: true
      description: The levels on the 16 DI pins, with line 0 in bit 0.
    EDI:
      variable: Int32
      write: true
      description: The levels on the 4 EDI pins, with line 0 in bit 0.
    EDOInput:
      variable: Int32
      write: true
      description: The levels applied to the 4 EDO pins from outside while they are inputs.
    AO:
      variable: Double
      description: The voltage at the simulated analog output pin.
      members:
        Changes:
          variable: Double
          description: How often a write has changed the pin's voltage.
    DO:
      variable: Int32
      description: The levels on the 16 DO pins.
      members:
        Changes:
          variable: Double
          description: How often a write has changed any of the port's pins.
    EDO:
      variable: Int32
      description: The levels on the 4 EDO pins, as inputs or as outputs.
      members:
        Changes:
          variable: Double
          description: How often a write has changed any of the port's pins.
    Trigger:
      variable: Boolean
      write: true
      description: >-
        Write true to pulse CN3 pin 12, the pre- and post-trigger input. Always reads false.
    ExternalEdge:
      variable: Boolean
      write: true
      description: Write true to pulse CN3 pin 16, the external clock input. Always reads false.
    ExternalClockHz:
      variable: Double
      write: true
      description: >-
        The frequency of a simulated clock on CN3 pin 16, up to 100,000 Hz. 0 turns the clock off.
    Overrun:
      variable: Boolean
      write: true
      description: >-
        Write true to simulate one buffer (FIFO) overrun, at the next conversion. Always reads
        false.
    Unplugged:
      states: [Plugged in, Unplugged]
      write: true
      description: >-
        Write true to take the simulated card off the bus. Write false to bring it back in its
        power-on state.
    Misuse:
      variable: Double
      description: >-
        How often the server's driver has accessed the simulated card incorrectly. Any value but 0
        is a bug in the server.
      members:
        Kinds:
          variable: String
          description: The kinds of incorrect access, with a count for each.

SimulatedInputsType:
  description: The analog input pins of a simulated card.
  members:
    <Input>:
      variable: Double
      write: true
      description: >-
        Write a voltage to force the input pin. Write NaN to return to the simulated signal.
