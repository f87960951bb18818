CardType:
  members:
    Interrupts:
      object: InterruptsType
      description: The card's two interrupt sources and its status flags.

InterruptsType:
  description: Interrupt sources and status flags, read four times a second.
  members:
    Int1Source:
      choices: { 0: End of conversion, 1: FIFO half full }
      write: true
      description: What raises INT1. An interrupt transfer sets it, and holds it while it runs.
    Int2Source:
      choices: { 0: Pacer, 1: External pin, 2: End of pre-trigger count }
      write: true
      description: What raises INT2. EdgeEvents holds it at the external pin.
    Int1Active:
      states: [Clear, Raised]
      description: INT1 has been raised since the last Clear.
    Int2Active:
      states: [Clear, Raised]
      description: INT2 has been raised since the last Clear.
    Clear:
      method: {}
      description: Clears both interrupts; the card cannot clear one alone.
    ClearRequest:
      variable: Boolean
      write: true
      description: Writing true calls Clear. It always reads false.
    EdgeEvents:
      states: ["Off", "On"]
      write: true
      description: Raises an event when the external pin, CN3 pin 16, falls.
    Edges:
      variable: Double
      description: Edges seen while EdgeEvents was on. Several within one poll count as one.
    TriggerEvent:
      states: [Waiting, Triggered]
      description: TRGEVENT. The signal on CN3 pin 12 has come, in the capture now in progress.
    ScanPosition:
      variable: Int32
      description: The input that the card's scan selects at this moment; 0 without a scan.
    Fifo:
      choices: { 0: Empty, 1: Some data, 2: Half full, 3: Full }
      description: How full the card's FIFO is.
