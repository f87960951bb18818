CardType:
  members:
    Counter:
      object: CountersType
      description: >-
        The card's 8254 timer chip. Counter 1 divides the 2 MHz clock, and counter 2 divides counter
        1's output to make the sample clock (pacer). Counter 0 counts conversions after a
        pre-trigger. No counter is wired to a connector.

CountersType:
  description: The three counters of an 8254 timer chip.
  members:
    <Counter>:
      object: CounterType
      description: One 16-bit counter.

CounterType:
  description: >-
    A counter of the 8254 timer chip. It cannot be changed while acquisition or a capture uses it.
  members:
    Program:
      description: Programs the counter and starts it.
      method:
        inputs:
          Mode: [Int32, "The 8254 mode, 0 to 5."]
          Reload:
            [
              Int32,
              "The count to start from: up to 65535, or 9999 in BCD. 0 means 65536, or 10000 in BCD.",
            ]
          Bcd: [Boolean, True to count in four decimal digits.]
    Start:
      method: {}
      description: Starts the counter from its reload value.
    Stop:
      method: {}
      description: Halts the counter.
    Read:
      description: Reads the count and the status together, by the chip's read-back command.
      method:
        outputs:
          Count: [Int32, The count.]
          Output: [Boolean, The level of the counter's OUT pin.]
          Loaded: [Boolean, True once the counter has loaded its reload value.]
    Latch:
      description: Reads the count, by the chip's latch command.
      method:
        outputs:
          Count: [Int32, The count.]
    Mode:
      choices:
        0: Terminal count
        1: One-shot
        2: Rate generator
        3: Square wave
        4: Software strobe
        5: Hardware strobe
      write: true
      description: The counter's 8254 mode. A write programs and starts the counter.
    Reload:
      variable: Int32
      write: true
      description: >-
        The count to start from. 0 means 65536, or 10000 in BCD. A write programs and starts the
        counter.
    Bcd:
      states: [Binary, BCD]
      write: true
      description: >-
        If true, the counter counts in four decimal digits (BCD). Reload and Count are never
        BCD-coded.
    Running:
      states: [Stopped, Running]
      write: true
      description: Write true to start the counter, or false to stop it.
    Held:
      states: [Free, Held]
      description: >-
        True while acquisition or a capture uses the counter, which then cannot be changed.
    Count:
      variable: Int32
      description: The count, read four times a second. The value is stale until Loaded is true.
    Output:
      states: [Low, High]
      description: The level of the counter's OUT pin.
    Loaded:
      states: [Waiting, Loaded]
      description: >-
        True once the counter has loaded its reload value. Loading takes one pulse of the counter's
        clock.
