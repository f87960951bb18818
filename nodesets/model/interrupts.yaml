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
      description: >-
        The source of interrupt INT1. Set automatically, and locked, while acquisition transfers
        samples by interrupt.
    Int2Source:
      choices: { 0: Pacer, 1: External pin, 2: End of pre-trigger count }
      write: true
      description: >-
        The source of interrupt INT2. Locked to the external pin while EdgeEvents is true.
    Int1Active:
      states: [Clear, Raised]
      description: True if INT1 has been raised since it was last cleared.
    Int2Active:
      states: [Clear, Raised]
      description: True if INT2 has been raised since it was last cleared.
    Clear:
      method: {}
      description: Clears both interrupts. The card cannot clear them separately.
    ClearRequest:
      variable: Boolean
      write: true
      description: Write true to clear both interrupts. Always reads false.
    EdgeEvents:
      states: ["Off", "On"]
      write: true
      description: If true, a falling edge on the external pin, CN3 pin 16, raises an event.
    Edges:
      variable: Double
      description: >-
        The falling edges counted on CN3 pin 16 while EdgeEvents was true. Several edges between two
        polls count as one.
    TriggerEvent:
      states: [Waiting, Triggered]
      description: >-
        The card's TRGEVENT flag: true once the current capture has been triggered on CN3 pin 12.
    ScanPosition:
      variable: Int32
      description: >-
        The analog input that the card's scan currently selects. 0 if the card is not scanning.
    Fifo:
      choices: { 0: Empty, 1: Some data, 2: Half full, 3: Full }
      description: How full the card's sample buffer (FIFO) is.
