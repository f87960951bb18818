# yaml-language-server: $schema=settings.schema.json
#
# Three accelerometers and a tachometer at 25 kHz each, with a capture around every shock.
# It runs as it is, on the simulator. For a real card, set `backend` and remove `simulator`.
# A client needs an account and a trusted certificate: see docs/security.md.

dataDir: data
history: { maxSize: 50GB, keepSamples: 1d, keepCaptures: 1y }

cards:
  - name: Gearbox
    model: HR
    backend: simulator
    gain: 2
    # The card has no anti-aliasing filter: set the conditioners' low-pass to 10 kHz or less.
    acquisition: { lastInput: 3, scanRateHz: 25000, liveIntervalMs: 200 }

    inputs:
      - input: 0
        name: Drive end
        unit: m/s2
        scale: &accelerometer { volts: [-5, 5], to: [-490.3, 490.3] } # 100 mV/g
        alarms: { low: -150, high: 150, deadband: 10, everySample: true }
      - { input: 1, name: Free end, unit: m/s2, scale: *accelerometer }
      - { input: 2, name: Axial, unit: m/s2, scale: *accelerometer }
      - { input: 3, name: Tachometer }

    # Keeps 40 ms before and 160 ms after input 0 rises through 1.5 V, once in 5 s at most.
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
        1: { kind: sine, amplitude: 0.2, frequencyHz: 735, noiseVolts: 0.02 }
        2: { kind: sine, amplitude: 0.05, frequencyHz: 24.5, noiseVolts: 0.02 }
        3: { kind: square, offset: 2, amplitude: 2, frequencyHz: 24.5, dutyCycle: 0.1 }
