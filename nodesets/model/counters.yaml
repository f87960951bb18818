CardType:
  members:
    Counter:
      object: CountersType
      description: >-
        The 8254. Counter 1 divides the 2 MHz clock and counter 2 divides counter 1, which makes the
        pacer. Counter 0 counts conversions after a pre-trigger. None reaches a connector.

CountersType:
  description: The three counters of an 8254.
  members:
    <Counter>:
      object: CounterType
      description: One 16-bit counter.

CounterType:
  description: A counter of the 8254. It cannot be changed while acquisition or a capture holds it.
  members:
    Program:
      description: Programs the counter and starts it.
      method:
        inputs:
          Mode: [Int32, 0 to 5.]
          Reload: [Int32, "0 to 65535, or to 9999 in BCD. 0 stands for one more than the largest."]
          Bcd: [Boolean, Counts in four decimal digits.]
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
          Output: [Boolean, The level of OUT.]
          Loaded: [Boolean, The reload value has entered the counter.]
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
      description: The 8254's mode. Writing it programs the counter and starts it.
    Reload:
      variable: Int32
      write: true
      description: >-
        The count to start from; 0 stands for 65536, or 10000 in BCD. Writing it programs the
        counter and starts it.
    Bcd:
      states: [Binary, BCD]
      write: true
      description: Counts in four decimal digits. Reload and Count are plain numbers either way.
    Running:
      states: [Stopped, Running]
      write: true
      description: Start and Stop as a variable.
    Held:
      states: [Free, Held]
      description: Acquisition or a capture is using the counter.
    Count:
      variable: Int32
      description: The count, read four times a second. It is left over from before until Loaded.
    Output:
      states: [Low, High]
      description: The level of OUT.
    Loaded:
      states: [Waiting, Loaded]
      description: The reload value has entered the counter, which takes a pulse of its clock.
