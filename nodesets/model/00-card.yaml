CardType:
  base: DeviceType
  description: An ADLINK PCI-9111DG or PCI-9111HR, real or simulated.

ServerAdditionsType:
  description: What this server adds below the standard Server object.
  members:
    History:
      object: HistoryStatusType
      description: The state of the history store.

HistoryStatusType:
  description: The state of the history store.
  members:
    DiskBytes:
      variable: Double
      description: Bytes that the history takes on disk.
    OldestTime:
      variable: DateTime
      description: The time of the oldest sample still stored.
    OldestTimeText:
      variable: String
      description: OldestTime in ISO 8601, for HMIs that cannot read a DateTime.
    Recording:
      states: [Failing, Recording]
      description: False while the disk is full or failing. Live values and outputs still work.
