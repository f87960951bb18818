CardType:
  members:
    AO:
      object: AnalogOutputType
      description: The analog output, on CN3 pin 30.
    DO:
      object: DigitalOutputsType
      description: The 16 TTL outputs, on connector CN2.
    EDO:
      object: ExtendedOutputsType
      description: The 4 extended TTL outputs, on CN3 pins 35, 17, 36 and 18.
    Watchdog:
      object: WatchdogType
      description: >-
        Sets the outputs to their watchdog values (by default, their safe values) when a client's
        heartbeat stops.

AnalogOutputType:
  description: >-
    A 12-bit D/A converter. The card cannot read its output back, so the variables show what was
    written.
  members:
    Value:
      analog: Double
      write: true
      description: >-
        The analog output, in volts or in the unit of its scale. Reads back the written value,
        rounded to the D/A converter's resolution.
    Code:
      variable: Int32
      write: true
      description: The analog output as a raw D/A count, from 0 to 4095.
    Target:
      analog: Double
      write: true
      description: >-
        Write a value to ramp the analog output to it, at RampRate. Reads the present output while
        no ramp is running.
    RampRate:
      analog: Double
      write: true
      description: >-
        How fast the analog output ramps to Target, in the output's unit per second. With 0, the
        output steps at once.
    Ramping:
      states: [Steady, Ramping]
      description: True while the analog output is ramping to Target.

DigitalOutputsType:
  description: >-
    Digital outputs. The card cannot read them back, so the variables show what was written.
  members:
    Word:
      variable: Int32
      write: true
      description: >-
        All lines of the port as one number, with line 0 in bit 0. A write sets every line.
    WriteMasked:
      description: Sets the lines selected by Mask in one step. The other lines do not change.
      method:
        inputs:
          Word: [Int32, "The new states, with line 0 in bit 0."]
          Mask: [Int32, "The lines to change, with line 0 in bit 0."]
    SetBits:
      variable: Int32
      write: true
      description: Write a bit mask to turn those lines on. Always reads 0.
    ClearBits:
      variable: Int32
      write: true
      description: Write a bit mask to turn those lines off. Always reads 0.
    Pulse:
      description: >-
        Turns lines on now, and off after a time. A write to a line during its pulse cancels the
        timed switch-off.
      method:
        inputs:
          Mask: [Int32, "The lines to pulse, with line 0 in bit 0."]
          Milliseconds: [Double, "How long the lines stay on: 1 to 3,600,000."]
    PulseBits:
      variable: Int32
      write: true
      description: Write a bit mask to turn those lines on for PulseMs. Always reads 0.
    PulseMs:
      analog: Double
      unit: ms
      range: [1, 3600000]
      write: true
      description: The length of the pulses that PulseBits starts.
    <Line>:
      states: ["Off", "On"]
      write: true
      description: One digital output. True is a high pin, unless the settings invert the line.

ExtendedOutputsType:
  description: Four lines that are inputs, outputs, or the address of external multiplexers.
  members:
    Mode:
      choices: { 1: Input, 2: Output, 3: Channel number }
      write: true
      description: >-
        The function of the EDO pins. The lines can be written only in Output mode, and cannot be
        read in Channel number mode, which addresses multiplexers.
    Word:
      variable: Int32
      write: true
      description: >-
        All lines of the port as one number, with line 0 in bit 0. A write sets every line.
    <Line>:
      states: ["Off", "On"]
      write: true
      description: One EDO line. True is a high pin, unless the settings invert the line.

WatchdogType:
  description: >-
    A timer that a client must keep resetting with heartbeats. It runs in the server, in the thread
    that drives the card.
  members:
    TimeoutMs:
      variable: Int32
      write: true
      description: >-
        The watchdog trips if no heartbeat arrives for this time. 0 turns the watchdog off. A
        write also ends a trip.
    Feed:
      method: {}
      description: Sends a heartbeat, which restarts the watchdog's timer.
    Heartbeat:
      variable: Int32
      write: true
      description: Write any value to restart the watchdog's timer.
    Tripped:
      states: [Normal, Tripped]
      description: >-
        True from a watchdog timeout until the next heartbeat or write to `TimeoutMs`. Meanwhile,
        writes to outputs are refused, except to turn off lines of a port whose watchdog setting is
        `hold`.
