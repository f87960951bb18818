CardType:
  members:
    Capture:
      object: CaptureType
      description: Records waveforms around a trigger, as an oscilloscope does.

CaptureType:
  description: >-
    Records a set number of scans around a trigger, with the same inputs, rate and gain as
    acquisition. Changing a setting while the capture is armed restarts the capture.
  members:
    Arm:
      method: {}
      description: Arms the capture, which then waits for a trigger.
    Disarm:
      method: {}
      description: Stops waiting for a trigger, and discards an unfinished capture.
    Armed:
      states: [Disarmed, Armed]
      write: true
      description: >-
        Write true to arm the capture, or false to disarm it. Becomes false after a capture, unless
        Rearm is true.
    Ready:
      states: [Not ready, Ready]
      description: >-
        True when the capture can accept a trigger: it is armed, and has collected its pre-trigger
        scans.
    TriggerNow:
      variable: Boolean
      write: true
      description: >-
        Write true to force a trigger. Mode must be Input level, and Ready must be true. Always
        reads false.
    Mode:
      choices: { 0: Pre-trigger pin, 1: Post-trigger pin, 2: Input level }
      write: true
      description: >-
        The trigger source: a falling edge on CN3 pin 12, or an analog input that crosses Level.
        Post-trigger mode samples nothing until the edge.
    ScansBefore:
      variable: Int32
      write: true
      description: >-
        The number of scans to keep from before the trigger. Not used in post-trigger mode.
    ScansAfter:
      variable: Int32
      write: true
      description: The number of scans to record from the trigger onwards.
    Rearm:
      states: [Single, Re-arming]
      write: true
      description: If true, the trigger is armed again after each capture.
    Input:
      variable: Int32
      write: true
      description: The number of the analog input for the level trigger.
    Level:
      analog: Double
      unit: V
      range: [-10, 10]
      write: true
      description: The trigger level, in volts at the input's pin.
    ScaledLevel:
      analog: Double
      write: true
      description: >-
        The trigger level in the input's engineering units. Writing ScaledLevel updates Level, and
        the reverse.
    LevelIsScaled:
      states: [Volts at the pin, Input's unit]
      description: >-
        True if the trigger level was last set as ScaledLevel, false if as Level. That variable
        keeps its value when the scale changes, and Edge refers to it.
    Edge:
      choices: { 0: Rising, 1: Falling }
      write: true
      description: The direction in which the input must cross the trigger level.
    Hysteresis:
      analog: Double
      unit: V
      range: [0, 20]
      write: true
      description: >-
        How far the input must be from the trigger level before a crossing counts. This prevents
        triggers from noise.
    HoldOffMs:
      analog: Double
      unit: ms
      range: [0, 86400000]
      write: true
      description: The minimum time between two level triggers.
    Count:
      variable: Int32
      description: >-
        The number of captures finished since the server started. Updated after the waveforms.
    Number:
      variable: Double
      description: >-
        The last capture's permanent number, as used by `pci9111 export`. The value is timestamped
        at the trigger, and has history.
    TriggerTime:
      variable: DateTime
      description: >-
        The trigger time of the last capture: the timestamp of its first sample at or after the
        trigger.
    TriggerTimeText:
      variable: String
      description: TriggerTime as ISO 8601 text, for HMIs that cannot read a DateTime.
    <Waveform>:
      analog: Float[]
      description: >-
        One input's samples in the last capture, timestamped at the first sample. History returns
        every stored capture.
