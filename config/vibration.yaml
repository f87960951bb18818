# yaml-language-server: $schema=settings.schema.json
#
# A gearbox with three accelerometers, a tachometer, and its motor's voltage and current.
# It gives vibration velocity, speed and power, and a capture around every shock.
# It runs as it is, on the simulator. For a real card, set `backend` and remove `simulator`.
# The console needs an account, and a client also needs a trusted certificate: see docs/security.md.

web: { port: 8111 } # the console
dataDir: data
history: { maxSize: 50GB, keepSamples: 1d, keepCaptures: 1y }

cards:
  - name: Gearbox
    model: HR
    backend: simulator
    gain: 2
    # Six inputs share the card's 100 kS/s. It has no anti-aliasing filter: set the conditioners'
    # low-pass to 6 kHz or less.
    acquisition: { lastInput: 5, scanRateHz: 16666, liveIntervalMs: 200 }

    inputs:
      - input: 0
        tag: VT-301
        name: Drive end
        unit: m/s2
        scale: &accelerometer { volts: [-5, 5], to: [-490.3, 490.3] } # 100 mV/g
        alarms: { low: -150, high: 150, deadband: 10, everySample: true }
      - { input: 1, tag: VT-302, name: Free end, unit: m/s2, scale: *accelerometer }
      - { input: 2, tag: VT-303, name: Axial, unit: m/s2, scale: *accelerometer }
      - { input: 3, tag: ST-304, name: Tachometer }
      - input: 4
        tag: ET-305
        name: Motor voltage
        unit: V
        scale: { volts: [-5, 5], to: [-500, 500] }
      - input: 5
        tag: IT-306
        name: Motor current
        unit: A
        scale: { volts: [-5, 5], to: [-25, 25] }

    # Keeps 60 ms before and 240 ms after input 0 rises through 1.5 V, once in 5 s at most.
    capture:
      mode: level
      input: 0
      level: 1.5
      hysteresis: 0.2
      scansBefore: 1000
      scansAfter: 4000
      holdOffMs: 5000
      armed: true
      rearm: true

    simulator:
      signals:
        # A knock of 1 ms every 2 s
        0:
          {
            kind: square,
            offset: 1,
            amplitude: 1,
            frequencyHz: 0.5,
            dutyCycle: 0.0005,
            noiseVolts: 0.02,
          }
        # Gear mesh, 3.0 mm/s
        1: { kind: sine, amplitude: 0.2, frequencyHz: 735, noiseVolts: 0.0005 }
        # A misaligned shaft, 5.6 mm/s, which raises the alarm
        2: { kind: sine, amplitude: 0.0125, frequencyHz: 24.5, noiseVolts: 0.0005 }
        3: { kind: square, offset: 2, amplitude: 2, frequencyHz: 24.5, dutyCycle: 0.1 }
        # 230 V and 8 A, at a power factor of 0.82
        4: { kind: sine, amplitude: 3.253, frequencyHz: 50, noiseVolts: 0.002 }
        5: { kind: sine, amplitude: 2.263, frequencyHz: 50, phaseDegrees: -35, noiseVolts: 0.002 }

# Each of these works on every sample of the last second.
calculated:
  # The RMS velocity in ISO 20816's band. Take the limits for your machine from that standard.
  - tag: RadialVelocity
    name: Free end velocity
    unit: mm/s
    formula: velocity(VT-302, 10, 1000)
    range: [0, 20]
    alarms: &severity { high: 4.5, highHigh: 7.1, deadband: 0.2, delayMs: 1000 }
  - tag: AxialVelocity
    name: Axial velocity
    unit: mm/s
    formula: velocity(VT-303, 10, 1000)
    range: [0, 20]
    alarms: *severity
  # The tachometer gives one pulse for each turn.
  - { tag: Speed, unit: rpm, formula: 60 * frequency(ST-304), range: [0, 3000] }
  - { tag: Current, name: Motor current RMS, unit: A, formula: rms(IT-306), range: [0, 16] }
  # The real power of one phase
  - { tag: Power, unit: kW, formula: "power(ET-305, IT-306) / 1000", range: [0, 4] }
