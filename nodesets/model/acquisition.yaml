CardType:
  members:
    Acquisition:
      object: AcquisitionType
      description: "The sampling of the analog inputs: which inputs, and how fast."

AcquisitionType:
  description: >-
    The sampling of one card's analog inputs. A changed setting applies at once, restarts a running
    acquisition, and lasts until the server stops.
  members:
    Start:
      method: {}
      description: Starts acquisition, unless it is already running.
    Stop:
      method: {}
      description: Stops acquisition, and disarms a capture that waits for CN3 pin 12.
    Restart:
      method: {}
      description: Starts a new acquisition run, even if acquisition is already running.
    Running:
      states: [Stopped, Running]
      write: true
      description: >-
        True while acquisition runs. Write true to start, or false to stop. Becomes false when the
        number of scans set in Scans is reached.
    RestartRequest:
      variable: Boolean
      write: true
      description: Write true to restart acquisition. Always reads false.
    AutoScan:
      states: [One input, Scan]
      write: true
      description: >-
        If true, the card samples inputs 0 to LastInput in turn. If false, it samples only
        LastInput.
    LastInput:
      variable: Int32
      write: true
      description: >-
        The last input of the scan, or the only input if AutoScan is false. Inputs above 15 need
        external multiplexers.
    Clock:
      choices: { 0: Pacer, 1: Software, 2: External }
      write: true
      description: >-
        The clock that starts each A/D conversion: the card's timer (pacer), the server, or a
        falling edge on CN3 pin 16.
    Transfer:
      choices:
        0: Auto
        1: Polling
        2: Half-full polling
        3: End-of-conversion interrupt
        4: Half-full interrupt
      write: true
      description: How the server reads samples from the card's buffer (FIFO).
    ScanRateHz:
      analog: Double
      unit: Hz
      range: [0.001, 100000]
      write: true
      description: >-
        The requested sample rate of each input. This rate times the number of scanned inputs must
        not exceed 100,000.
    ActualScanRateHz:
      analog: Double
      unit: Hz
      range: [0, 100000]
      description: >-
        The actual sample rate of each input: calculated for the card's timer (pacer), and measured
        for the other clocks.
    Scans:
      variable: Int32
      write: true
      description: >-
        Acquisition stops after this many scans (samples of each input). 0 means continuous.
    ScansDone:
      variable: Double
      description: The number of complete scans in this acquisition run.
    SamplesAcquired:
      variable: Double
      description: The samples received from all inputs since the server started.
    SamplesLost:
      variable: Double
      description: The samples lost in buffer overruns since the server started.
    Overruns:
      variable: Double
      description: >-
        How often samples were lost because the card's buffer was not read in time, since the server
        started.
    LongestDrainGapMs:
      variable: Double
      description: >-
        The longest time between two reads of the card's buffer (FIFO) since the server started. The
        buffer holds 1,024 samples, or 10.24 ms at full rate.
