CardType:
  members:
    Simulator:
      object: SimulatorType
      optional: true
      description: The pins and faults of a simulated card. A real card has no such object.

SimulatorType:
  description: The outside of a simulated card, as a test bench would reach it.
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
      description: The levels on the 4 EDI pins.
    EDOInput:
      variable: Int32
      write: true
      description: The levels that reach the 4 EDO pins from outside while they are inputs.
    AO:
      variable: Double
      description: Volts at the D/A pin, as a meter would see them.
      members:
        Changes:
          variable: Double
          description: How often a write has moved the pin.
    DO:
      variable: Int32
      description: The levels on the 16 DO pins.
      members:
        Changes:
          variable: Double
          description: How often a write has moved any of the pins.
    EDO:
      variable: Int32
      description: The levels on the 4 EDO pins, whoever drives them.
      members:
        Changes:
          variable: Double
          description: How often a write has moved any of the pins.
    Trigger:
      variable: Boolean
      write: true
      description: Writing true pulses CN3 pin 12, the pre- and post-trigger. It reads false.
    ExternalEdge:
      variable: Boolean
      write: true
      description: Writing true pulses CN3 pin 16, the external clock. It reads false.
    ExternalClockHz:
      variable: Double
      write: true
      description: A steady clock on CN3 pin 16, up to 100,000 Hz. 0 leaves the pin quiet.
    Overrun:
      variable: Boolean
      write: true
      description: Writing true overflows the FIFO once, at the next conversion. It reads false.
    Unplugged:
      states: [Plugged in, Unplugged]
      write: true
      description: Takes the card off the bus. It comes back as at power-on.
    Misuse:
      variable: Double
      description: How often the driver has broken the card's rules. Anything but 0 is a bug.
      members:
        Kinds:
          variable: String
          description: Which rules, and how often each.

SimulatedInputsType:
  description: The analog input pins of a simulated card.
  members:
    <Input>:
      variable: Double
      write: true
      description: Holds the pin at this voltage. NaN returns it to its signal.
