CardType:
  base: DeviceType
  description: An ADLINK PCI-9111DG or PCI-9111HR, real or simulated.

ServerAdditionsType:
  description: What this server adds below the standard Server object.
  members:
    History:
      object: HistoryStatusType
      description: The state of the history store.
    Batch:
      object: BatchType
      description: The batch or test run that is under way.

BatchType:
  description: The batch or test run that is under way. The journal keeps all of them.
  members:
    Name:
      variable: String
      write: true
      description: A new name begins a batch and ends the last. An empty name just ends it.
    Note:
      variable: String
      write: true
      description: A remark on the running batch. While none runs, it is for the next.
    Number:
      variable: Int32
      description: Counts the batches, across restarts. It is 0 while none runs.
    StartTime:
      variable: DateTime
      description: When the running batch began.
    StartTimeText:
      variable: String
      description: StartTime in ISO 8601, for HMIs that cannot read a DateTime.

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
