# The settings of the service pci9111. Upgrading or uninstalling does not change this file.
# Every key is described in C:\Program Files\pci9111-opcua\docs\settings.md.
#
# After a change, open "PCI-9111 administrator's prompt" in the Start menu, and run:
#
#   pci9111 check --config pci9111.yaml
#   net stop pci9111 & net start pci9111
#
# If the service then stops by itself, service.log in this folder says why.

# Only programs on this PC can connect. For other PCs, set host to 0.0.0.0 and open the firewall,
# as docs\windows-service.md shows.
server: { host: 127.0.0.1, port: 4840 }

# The web console. The Start menu's shortcut expects this port.
web: { port: 8111 }

# The folder for history, keys, accounts and logs. Only administrators can read a folder next to
# this file. If you choose a folder elsewhere, restrict access to it yourself.
dataDir: data

# For a first look, anyone on this PC can read values and write outputs without an account.
# Before you connect a real card, delete this section and add accounts: see docs\security.md.
security:
  anonymous: operator
  allowUnencrypted: true

cards:
  # A simulated card, with generated values. For a real card, see docs\windows.md.
  - name: Card0
    model: HR
    backend: simulator
    acquisition: { lastInput: 3, scanRateHz: 250 }

    inputs:
      - { input: 0, name: Simulated counter }
      - input: 1
        tag: LT-101
        name: Simulated tank level
        unit: "%"
        scale: { volts: [1, 5], to: [0, 100] }
        alarms: { high: 80, deadband: 1 }
      - { input: 2, name: Simulated slow sine }
      - { input: 3, name: Simulated output loopback }

    analogOutput: { name: Simulated setpoint }
    digitalOutputs:
      lines: [{ line: 0, tag: XY-130, name: Simulated heater }]

    simulator:
      signals:
        0: { kind: counter }
        1: { kind: sine, offset: 3, amplitude: 1.4, frequencyHz: 0.005, noiseVolts: 0.001 }
        2: { kind: sine, amplitude: 8, frequencyHz: 0.1, noiseVolts: 0.0006 }
        3: { kind: analogOutput, noiseVolts: 0.0006 }
