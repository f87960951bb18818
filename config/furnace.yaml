# yaml-language-server: $schema=settings.schema.json
#
# A furnace with three type K thermocouples on an ACLD-8125, relays for its heaters, and interlocks.
# It runs as it is, on the simulator. For a real card, set `backend` and remove `simulator`.
# The console needs an account, and a client also needs a trusted certificate: see docs/security.md.

web: { port: 8111 } # the console
dataDir: data
history: { maxSize: 20GB, keepSamples: 30d }

cards:
  - name: Furnace
    model: HR
    backend: simulator
    # At gain 8 the resolution is 0.9 °C. Gain 16 would halve that, but the cold-junction sensor
    # would then clip above 25 °C.
    gain: 8
    # A live value is the mean of a whole number of mains cycles, at 50 Hz or 60 Hz.
    acquisition: { lastInput: 4, scanRateHz: 1000, liveIntervalMs: 500 }
    signals:
      file: furnace-io-list.csv
      # 20 mA over 50 ohms is 1 V, which stays within gain 8.
      defaults: { shuntOhms: 50, coldJunctionInput: TT-200 }

    analogOutput:
      range: unipolar # jumper JP1
      rampRate: 5 # a write to Furnace.AO.Target moves the heater power at 5 % a second

    # The relays drop at start, at shutdown, and when the controlling client stops its heartbeat.
    # With no such client, the watchdog trips 5 s after the start. The console can send the heartbeat.
    digitalOutputs: { initial: 0, safe: 0 }
    watchdog: { timeoutMs: 5000 }

    # Write 0.046 to Furnace.Simulator.AI.01 to overheat the upper zone, and NaN to let it cool.
    # In the console, empty the field instead of typing NaN.
    simulator:
      signals:
        0: { kind: dc, volts: 0.61, noiseVolts: 0.0001 } # 25 °C
        1: { kind: sine, offset: 0.0323, amplitude: 0.0004, frequencyHz: 0.01, noiseVolts: 0.0001 }
        2: { kind: dc, volts: 0.0343, noiseVolts: 0.0001 }
        3: { kind: dc, volts: 0.019644, noiseVolts: 0.0001 } # 500 °C
        4: { kind: dc, volts: 0.6, noiseVolts: 0.0001 } # 12 mA

calculated:
  - tag: ZoneTemp
    name: Zone temperature
    unit: degC
    formula: lowpass(mean(TT-201, TT-202), 2)
    range: [0, 1200]
  # A total counts in seconds, and the flow is per minute. Writing PurgeUsed.Reset clears it.
  - { tag: PurgeUsed, name: Purge gas used, unit: l, formula: total(FT-210) / 60 }

# These are not a safety system: the furnace still needs its own over-temperature cut-out.
interlocks:
  # The condition uses the thermocouples directly, because a filter would delay the trip. A sensor
  # failure trips it too. It stays tripped, even across a restart, until an operator writes true
  # to OverTemp.Reset.
  - tag: OverTemp
    name: Over-temperature
    when: TT-201 > 1100 or TT-202 > 1100
    set: { XY-240: false, JY-220: 0 }
  # This one releases when the water flows again. The heaters stay off until a client starts them.
  - tag: NoCooling
    name: Loss of cooling water
    when: not FS-231
    set: { XY-240: false, JY-220: 0 }
    delayMs: 2000
    latch: false
