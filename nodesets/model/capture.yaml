CardType:
  members:
    Capture:
      object: CaptureType
      description: Waveforms around a trigger.

CaptureType:
  description: >-
    Takes a set number of scans around a trigger, with the inputs, rate and gain of acquisition. A
    change while it is armed begins the capture again.
  members:
    Arm:
      method: {}
      description: Waits for a trigger.
    Disarm:
      method: {}
      description: Stops waiting, and drops a capture that is not finished.
    Armed:
      states: [Disarmed, Armed]
      write: true
      description: Arm and Disarm as a variable. It turns false after a capture, unless Rearm is on.
    Ready:
      states: [Not ready, Ready]
      description: Armed, with the scans before the trigger in hand, so that a trigger would count.
    TriggerNow:
      variable: Boolean
      write: true
      description: Writing true triggers a level capture that is armed and ready. It always reads false.
    Mode:
      choices: { 0: Pre-trigger pin, 1: Post-trigger pin, 2: Input level }
      write: true
      description: "The trigger: CN3 pin 12 ending or starting a run, or an input crossing a level."
    ScansBefore:
      variable: Int32
      write: true
      description: Scans kept from before the trigger. A post-trigger capture has none.
    ScansAfter:
      variable: Int32
      write: true
      description: Scans from the trigger on.
    Rearm:
      states: [Single, Re-arming]
      write: true
      description: Arms again after each capture.
    Input:
      variable: Int32
      write: true
      description: The input that a level trigger watches.
    Level:
      analog: Double
      unit: V
      range: [-10, 10]
      write: true
      description: The trigger level at the input's pin.
    ScaledLevel:
      analog: Double
      write: true
      description: The trigger level in the input's unit. Writing either level sets the other.
    LevelIsScaled:
      states: [Volts at the pin, Input's unit]
      description: Which level was given last. That one holds when the scale changes, and Edge refers to it.
    Edge:
      choices: { 0: Rising, 1: Falling }
      write: true
      description: The way that the input must cross the level.
    Hysteresis:
      analog: Double
      unit: V
      range: [0, 20]
      write: true
      description: How far the input must first be from the level, so that noise cannot trigger.
    HoldOffMs:
      analog: Double
      unit: ms
      range: [0, 86400000]
      write: true
      description: The least time from one level trigger to the next.
    Count:
      variable: Int32
      description: Captures finished since the server started. It changes after the waveforms.
    Number:
      variable: Double
      description: >-
        The last capture's lasting number, which export takes. It is stamped with the trigger's time, and
        has history.
    TriggerTime:
      variable: DateTime
      description: When the last capture's first conversion at or after its trigger was made.
    TriggerTimeText:
      variable: String
      description: TriggerTime in ISO 8601, for HMIs that cannot read a DateTime.
    <Waveform>:
      analog: Float[]
      description: One input's samples in the last capture, stamped with the time of the first. Its history has every stored capture.
