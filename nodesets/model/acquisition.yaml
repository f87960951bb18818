CardType:
  members:
    Acquisition:
      object: AcquisitionType
      description: What the card converts, and how fast.

AcquisitionType:
  description: >-
    The conversions of one card. A change takes effect at once, restarts a run in progress, and
    lasts until the server stops.
  members:
    Start:
      method: {}
      description: Starts acquisition, unless it is running.
    Stop:
      method: {}
      description: Stops acquisition, and disarms a capture that waits for CN3 pin 12.
    Restart:
      method: {}
      description: Begins a new run, whether or not one is in progress.
    Running:
      states: [Stopped, Running]
      write: true
      description: Start and Stop as a variable. It turns false when a finite run has finished.
    RestartRequest:
      variable: Boolean
      write: true
      description: Writing true calls Restart. It always reads false.
    AutoScan:
      states: [One input, Scan]
      write: true
      description: Scans inputs 0 to LastInput, or converts LastInput alone.
    LastInput:
      variable: Int32
      write: true
      description: The last input of the scan, or the only one. Past 15 it needs multiplexers.
    Clock:
      choices: { 0: Pacer, 1: Software, 2: External }
      write: true
      description: >-
        What starts each conversion: the card's pacer, the server, or a falling edge on CN3 pin 16.
    Transfer:
      choices:
        0: Auto
        1: Polling
        2: Half-full polling
        3: End-of-conversion interrupt
        4: Half-full interrupt
      write: true
      description: How samples leave the card's FIFO.
    ScanRateHz:
      analog: Double
      unit: Hz
      range: [0.001, 100000]
      write: true
      description: Samples a second of each input, as asked for. Inputs times rate is at most 100,000.
    ActualScanRateHz:
      analog: Double
      unit: Hz
      range: [0, 100000]
      description: The rate that the pacer's divisors give, or the measured rate of another clock.
    Scans:
      variable: Int32
      write: true
      description: The run finishes after this many scans. With 0 it has no end.
    ScansDone:
      variable: Double
      description: Whole scans since the run began.
    SamplesAcquired:
      variable: Double
      description: Conversions received since the server started.
    SamplesLost:
      variable: Double
      description: Conversions lost to overruns since the server started.
    Overruns:
      variable: Double
      description: How often the card was not drained in time, since the server started.
    LongestDrainGapMs:
      variable: Double
      description: >-
        The longest time between two drains of the FIFO since the server started. The FIFO holds
        1,024 conversions, which is 10.24 ms at full rate.
