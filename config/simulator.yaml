# yaml-language-server: $schema=settings.schema.json
#
# What `pci9111 serve` runs without --config: a simulated PCI-9111HR at its full rate.
# These settings give every client full access without a login, so only programs on this PC can
# connect. docs/settings.md describes every key.

server: { host: 127.0.0.1, port: 4840 }
web: { port: 8111 }
dataDir: data
security:
  anonymous: engineer
  allowUnencrypted: true

cards:
  - name: Card0
    model: HR
    backend: simulator
    acquisition: { lastInput: 15, scanRateHz: 6250 }

    inputs:
      - { input: 0, name: Test counter }
      - { input: 1, name: Reference }
      - { input: 2, name: Mains pickup }
      - { input: 3, name: Output loopback }
      - input: 4
        name: Tank level
        unit: "%"
        scale: { volts: [1, 5], to: [0, 100] }
        alarms: { high: 80, highHigh: 95, deadband: 1 }
      - { input: 5, name: Line pressure, unit: bar, scale: { shuntOhms: 250, to: [0, 10] } }
      - input: 6
        tag: FT-106
        name: Coolant flow
        unit: m3/h
        scale: { shuntOhms: 250, to: [0, 40], squareRoot: true }
      - input: 7
        name: Furnace
        range: [0, 800]
        thermocouple: { type: K, coldJunction: 25, amplifierGain: 100 }
        alarms: { high: 540, deadband: 5, delayMs: 2000 }
      - input: 8
        tag: VT-108
        name: Bearing vibration
        unit: m/s2
        scale: { volts: [-5, 5], to: [-50, 50] }
      - { input: 9, name: Motor speed, unit: rpm, scale: { volts: [0, 10], to: [0, 3000] } }
      - input: 10
        tag: IT-110
        name: Motor current
        unit: A
        scale: { volts: [-10, 10], to: [-50, 50] }
      - { input: 11, name: Valve position, unit: "%", scale: { volts: [0, 10], to: [0, 100] } }
      - { input: 12, name: Slow sine }
      - { input: 13, name: Triangle }
      - { input: 14, name: Square wave }
      - { input: 15, name: Noise }

    analogOutput: { name: Setpoint, rampRate: 1 } # a write to AO.Target ramps the output at 1 V/s

    # Write Card0.Simulator.DI to set these inputs. The value 1 opens the door.
    digitalInputs:
      lines:
        - line: 0
          tag: ZS-120
          name: Guard door
          states: [Closed, Open]
          debounceMs: 20
          alarm: {}
        - { line: 1, name: Part present, states: [Empty, Loaded] }
        - { line: 2, name: Coolant pump, states: [Stopped, Running], invert: true }
    digitalOutputs:
      lines:
        - { line: 0, tag: XY-130, name: Heater }
        - { line: 1, name: Inlet valve, states: [Shut, Open] }
        - { line: 2, name: Beacon }

    simulator:
      # The resolution is 0.3 mV. The tank and furnace alarms become active in the first minute.
      signals:
        0: { kind: counter }
        1: { kind: dc, volts: 2.5, noiseVolts: 0.0006 }
        2: { kind: sine, amplitude: 5, frequencyHz: 50, noiseVolts: 0.0006 }
        3: { kind: analogOutput, noiseVolts: 0.0006 }
        4: { kind: sine, offset: 3, amplitude: 1.4, frequencyHz: 0.005, noiseVolts: 0.001 }
        5: { kind: sine, offset: 3.4, amplitude: 0.3, frequencyHz: 0.08, noiseVolts: 0.001 }
        6: { kind: triangle, offset: 2.8, amplitude: 0.8, frequencyHz: 0.03, noiseVolts: 0.001 }
        7: { kind: sine, offset: 1.96, amplitude: 0.2, frequencyHz: 0.01, noiseVolts: 0.0006 }
        8: { kind: sine, amplitude: 0.8, frequencyHz: 147, noiseVolts: 0.002 }
        9: { kind: sine, offset: 4.9, amplitude: 0.1, frequencyHz: 0.15, noiseVolts: 0.001 }
        10: { kind: sine, amplitude: 3.2, frequencyHz: 50, phaseDegrees: -30, noiseVolts: 0.001 }
        11: { kind: square, offset: 5, amplitude: 3, frequencyHz: 0.05, noiseVolts: 0.0006 }
        12: { kind: sine, amplitude: 8, frequencyHz: 0.1, noiseVolts: 0.0006 }
        13: { kind: triangle, amplitude: 5, frequencyHz: 0.2, noiseVolts: 0.0006 }
        14: { kind: square, offset: 2.5, amplitude: 2.5, frequencyHz: 0.5, noiseVolts: 0.0006 }
        15: { kind: noise, noiseVolts: 0.003 }

# Each calculated signal is a tag, with history and optional alarms.
calculated:
  # An input's Value is a mean, which is zero for an alternating current. Use rms() instead.
  - tag: MotorCurrent
    name: Motor current RMS
    unit: A
    formula: rms(IT-110)
    range: [0, 35]
    alarms: { high: 15, deadband: 0.5 }
  - tag: BearingVelocity
    name: Bearing velocity
    unit: mm/s
    formula: velocity(VT-108, 10, 1000)
    range: [0, 20]
  # total() integrates over seconds, and the flow is per hour, so the result is divided by 3600.
  # Write true to CoolantUsed.Reset to set the total to 0.
  - { tag: CoolantUsed, name: Coolant used, unit: m3, formula: total(FT-106) / 3600 }

interlocks:
  # While the door is open, the heater is off and cannot be switched on.
  - { tag: DoorOpen, name: Door interlock, when: ZS-120, set: { XY-130: false }, latch: false }
